ALTER TABLE "runs" ADD COLUMN "source_twin" jsonb;--> statement-breakpoint
COMMENT ON COLUMN "problems"."definition" IS 'A built-in energy, whose mass may be free, or a formula with its fields';
