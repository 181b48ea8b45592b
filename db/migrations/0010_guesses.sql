ALTER TABLE "runs" ADD COLUMN "guess" jsonb;--> statement-breakpoint
CREATE INDEX "runs_guided" ON "runs" USING btree ("state_id") WHERE origin <> 'random' and state_id is not null;