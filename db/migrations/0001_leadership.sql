CREATE TABLE "leadership" (
	"id" integer PRIMARY KEY NOT NULL,
	"epoch" integer NOT NULL
);
