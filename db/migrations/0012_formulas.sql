-- No table changes. An earlier program would misread such a problem, and this makes it refuse the catalog instead.
COMMENT ON COLUMN "problems"."definition" IS 'A built-in energy, whose mass may be free, or a formula with its fields';
