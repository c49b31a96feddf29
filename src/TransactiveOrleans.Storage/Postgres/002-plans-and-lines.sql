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
