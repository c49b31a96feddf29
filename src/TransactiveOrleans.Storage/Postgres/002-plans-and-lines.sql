-- The records of plans, lines and changes, stored as the first schema stores set points. A plan may be replaced in every round.
DO $$
DECLARE
    kind text;
BEGIN
    FOREACH kind IN ARRAY ARRAY['grids', 'flows', 'plans', 'planned_readings', 'planned_flows', 'journal'] LOOP
        EXECUTE format(
            'CREATE TABLE transactive.%I (instance bigint, number bigint, data bytea NOT NULL, PRIMARY KEY (instance, number))
             WITH (autovacuum_vacuum_cost_delay = 0, toast.autovacuum_vacuum_cost_delay = 0)', kind);
        EXECUTE format('ALTER TABLE transactive.%I ALTER COLUMN data SET STORAGE EXTERNAL', kind);
    END LOOP;
END $$;

-- A write now names the revision that it follows, and is otherwise as in the first schema.
-- With the old procedure gone, a silo of release 0.1.0 that is still running can change no market.
DROP PROCEDURE transactive.write_market;
CREATE PROCEDURE transactive.write_market(
    creating boolean, follows bigint,
    head_name text, head_instance bigint, head_revision bigint, head_running boolean, head_data bytea,
    removal_shelves text[], removal_from bigint[], removal_until bigint[],
    put_shelves text[], put_counts integer[], put_numbers bigint[], put_data bytea[],
    INOUT stored boolean DEFAULT NULL)
LANGUAGE plpgsql AS $$
DECLARE
    done integer := 0;
BEGIN
    IF creating THEN
        INSERT INTO transactive.markets (name, instance, revision, running, data)
        VALUES (head_name, head_instance, head_revision, head_running, head_data)
        ON CONFLICT DO NOTHING;
    ELSE
        UPDATE transactive.markets SET revision = head_revision, running = head_running, data = head_data
        WHERE name = head_name AND instance = head_instance AND revision = follows;
    END IF;

    stored := FOUND;
    IF NOT stored THEN
        RETURN;
    END IF;

    FOR i IN 1 .. cardinality(removal_shelves) LOOP
        EXECUTE format('DELETE FROM transactive.%I WHERE instance = $1 AND number >= $2 AND number < $3', removal_shelves[i])
        USING head_instance, removal_from[i], removal_until[i];
    END LOOP;

    FOR i IN 1 .. cardinality(put_shelves) LOOP
        EXECUTE format(
            'INSERT INTO transactive.%I (instance, number, data) SELECT $1, unnest($2), unnest($3) %s',
            put_shelves[i],
            CASE WHEN NOT creating THEN 'ON CONFLICT (instance, number) DO UPDATE SET data = excluded.data' END)
        USING head_instance, put_numbers[done + 1 : done + put_counts[i]], put_data[done + 1 : done + put_counts[i]];
        done := done + put_counts[i];
    END LOOP;

    COMMIT;
END $$;

-- The release that each silo runs, so that one of another release stays out.
ALTER TABLE transactive.silos ADD COLUMN release text NOT NULL DEFAULT '0.1.0';
