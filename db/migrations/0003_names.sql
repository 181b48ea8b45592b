ALTER TABLE "runs" ADD COLUMN "source_negated" boolean;--> statement-breakpoint
ALTER TABLE "states" ADD COLUMN "shape" text;--> statement-breakpoint
ALTER TABLE "states" ADD COLUMN "variant" integer;--> statement-breakpoint
CREATE UNIQUE INDEX "states_by_name" ON "states" USING btree ("problem_id","shape","variant");