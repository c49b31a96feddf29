-- CREATE SCHEMA IF NOT EXISTS would need a right that a user who was only given the schema lacks.
DO $$
BEGIN
    IF NOT EXISTS (SELECT FROM pg_namespace WHERE nspname = 'transactive') THEN
        CREATE SCHEMA transactive;
    END IF;
END $$;

CREATE TABLE transactive.schema_version (version integer PRIMARY KEY);
INSERT INTO transactive.schema_version VALUES (0);

CREATE TABLE transactive.first_start (unclaimed boolean PRIMARY KEY);
INSERT INTO transactive.first_start VALUES (true);

-- A head is rewritten every round. Half-empty pages let that happen in place, with no work for the indexes.
CREATE TABLE transactive.markets (
    instance bigint PRIMARY KEY,
    name text NOT NULL UNIQUE,
    revision bigint NOT NULL,
    running boolean NOT NULL,
    data bytea NOT NULL
) WITH (fillfactor = 50);

-- EXTERNAL turns compression off. Set points hardly compress, and a slice of an uncompressed value is read by itself.
-- Old rounds are removed as fast as new ones come, so vacuum must not be throttled.
DO $$
DECLARE
    shelf text;
BEGIN
    FOREACH shelf IN ARRAY ARRAY['agents', 'network', 'profiles', 'script', 'rounds', 'readings', 'rosters', 'ledger', 'log'] LOOP
        EXECUTE format(
            'CREATE TABLE transactive.%I (instance bigint, number bigint, data bytea NOT NULL, PRIMARY KEY (instance, number))
             WITH (autovacuum_vacuum_cost_delay = 0, toast.autovacuum_vacuum_cost_delay = 0)', shelf);
        EXECUTE format('ALTER TABLE transactive.%I ALTER COLUMN data SET STORAGE EXTERNAL', shelf);
    END LOOP;
END $$;

-- One write to a market. The server has the whole of it before it locks anything, and commits it without asking the
-- caller again, so a silo that freezes or dies at any moment holds no lock.
-- The entries to put are in order of shelf: put_counts says how many belong to each of put_shelves.
CREATE PROCEDURE transactive.write_market(
    creating boolean,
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
        WHERE name = head_name AND instance = head_instance AND revision = head_revision - 1;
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

-- The head goes first. That waits for a write under way, whose entries the later statements then see.
CREATE PROCEDURE transactive.delete_market(doomed bigint, shelves text[])
LANGUAGE plpgsql AS $$
DECLARE
    shelf text;
BEGIN
    DELETE FROM transactive.markets WHERE instance = doomed;
    FOREACH shelf IN ARRAY shelves LOOP
        EXECUTE format('DELETE FROM transactive.%I WHERE instance = $1', shelf) USING doomed;
    END LOOP;

    COMMIT;
END $$;

-- Orleans' membership. Every change to a silo's row, but for its heartbeat, raises the one version.
CREATE TABLE transactive.membership (version integer PRIMARY KEY);
INSERT INTO transactive.membership VALUES (0);

-- alive_at is the heartbeat by the silo's clock, as Orleans wants it; heard_at is the same by the database's.
-- written_in tells this table's own rows from restored ones, whose silos belong to the cluster that was backed up.
CREATE TABLE transactive.silos (
    address text PRIMARY KEY,
    version integer NOT NULL,
    status text NOT NULL,
    name text NOT NULL,
    host text NOT NULL,
    gateway_port integer NOT NULL,
    started_at timestamptz NOT NULL,
    alive_at timestamptz NOT NULL,
    heard_at timestamptz NOT NULL DEFAULT now(),
    suspected_by text[] NOT NULL,
    suspected_at timestamptz[] NOT NULL,
    written_in oid
) WITH (fillfactor = 50);
