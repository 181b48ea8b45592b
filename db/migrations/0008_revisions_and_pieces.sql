CREATE TABLE "field_pieces" (
	"field_id" text NOT NULL,
	"place" integer NOT NULL,
	"bytes" "bytea" NOT NULL,
	CONSTRAINT "field_pieces_field_id_place_pk" PRIMARY KEY("field_id","place")
);
--> statement-breakpoint
CREATE TABLE "waves" (
	"campaign_id" text NOT NULL,
	"first" integer NOT NULL,
	"size" integer NOT NULL,
	"written" integer NOT NULL,
	"planned" jsonb NOT NULL,
	CONSTRAINT "waves_campaign_id_first_pk" PRIMARY KEY("campaign_id","first")
);
--> statement-breakpoint
ALTER TABLE "runs" DROP CONSTRAINT "runs_problem_id_problems_id_fk";
--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "state_revision" integer;--> statement-breakpoint
ALTER TABLE "states" ADD COLUMN "earlier" jsonb;--> statement-breakpoint
ALTER TABLE "waves" ADD CONSTRAINT "waves_campaign_id_campaigns_id_fk" FOREIGN KEY ("campaign_id") REFERENCES "public"."campaigns"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "field_pieces" ALTER COLUMN "bytes" SET STORAGE EXTERNAL;
