CREATE TABLE "state_pictures" (
	"state_id" text NOT NULL,
	"size" integer NOT NULL,
	"version" text NOT NULL,
	"png" "bytea" NOT NULL,
	CONSTRAINT "state_pictures_state_id_size_pk" PRIMARY KEY("state_id","size")
);
--> statement-breakpoint
ALTER TABLE "state_pictures" ADD CONSTRAINT "state_pictures_state_id_states_id_fk" FOREIGN KEY ("state_id") REFERENCES "public"."states"("id") ON DELETE cascade ON UPDATE no action;