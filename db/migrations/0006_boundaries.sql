CREATE TABLE "boundaries" (
	"campaign_id" text NOT NULL,
	"digest" text NOT NULL,
	"crossings" jsonb,
	CONSTRAINT "boundaries_campaign_id_digest_pk" PRIMARY KEY("campaign_id","digest")
);
--> statement-breakpoint
ALTER TABLE "boundaries" ADD CONSTRAINT "boundaries_campaign_id_campaigns_id_fk" FOREIGN KEY ("campaign_id") REFERENCES "public"."campaigns"("id") ON DELETE cascade ON UPDATE no action;