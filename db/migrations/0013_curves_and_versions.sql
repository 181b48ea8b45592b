CREATE TABLE "curve_points" (
	"campaign_id" text NOT NULL,
	"run_index" integer NOT NULL,
	"place" integer NOT NULL,
	"figures" jsonb NOT NULL,
	"field" "bytea" NOT NULL,
	CONSTRAINT "curve_points_campaign_id_run_index_place_pk" PRIMARY KEY("campaign_id","run_index","place")
);
--> statement-breakpoint
ALTER TABLE "campaigns" ADD COLUMN "version" text;--> statement-breakpoint
ALTER TABLE "curve_points" ADD CONSTRAINT "curve_points_campaign_id_run_index_runs_campaign_id_index_fk" FOREIGN KEY ("campaign_id","run_index") REFERENCES "public"."runs"("campaign_id","index") ON DELETE cascade ON UPDATE no action;