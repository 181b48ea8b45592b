ALTER TABLE "campaign_states" ADD COLUMN "given" boolean;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "search" jsonb;--> statement-breakpoint
CREATE INDEX "runs_searched" ON "runs" USING btree ("problem_id") WHERE origin = 'searched';