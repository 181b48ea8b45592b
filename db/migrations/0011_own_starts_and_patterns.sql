ALTER TABLE "imports" ADD COLUMN "name" text DEFAULT '' NOT NULL;--> statement-breakpoint
ALTER TABLE "imports" DROP CONSTRAINT "imports_pkey";--> statement-breakpoint
ALTER TABLE "imports" ADD CONSTRAINT "imports_campaign_id_name_pk" PRIMARY KEY("campaign_id","name");--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "own_start" text;--> statement-breakpoint
ALTER TABLE "states" ADD COLUMN "is_pattern_read" boolean DEFAULT false NOT NULL;
