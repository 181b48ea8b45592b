CREATE TABLE "imports" (
	"campaign_id" text PRIMARY KEY NOT NULL,
	"field" "bytea" NOT NULL
);
--> statement-breakpoint
ALTER TABLE "campaign_states" ADD COLUMN "guided_hits" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "campaigns" ADD COLUMN "scope" jsonb;--> statement-breakpoint
UPDATE "campaigns" SET "scope" = jsonb_build_object(
	'epsilons', jsonb_build_array("definition" -> 'epsilon'), 'masses', jsonb_build_array("definition" -> 'mass'), 'runsEach', "total"
) FROM "problems" WHERE "problems"."id" = "problem_id";--> statement-breakpoint
ALTER TABLE "campaigns" ALTER COLUMN "scope" SET NOT NULL;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "origin" text DEFAULT 'random' NOT NULL;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "source_state_id" text;--> statement-breakpoint
ALTER TABLE "imports" ADD CONSTRAINT "imports_campaign_id_campaigns_id_fk" FOREIGN KEY ("campaign_id") REFERENCES "public"."campaigns"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "runs_unsuccessful" ON "runs" USING btree ("campaign_id","index") WHERE status in ('failed', 'unconverged');