import { type SQL, sql } from 'drizzle-orm';
import type { Queries } from './database.ts';

/**
 * An archive is gzipped text: this header, then lines of "TABLE [rows as JSON]", then "end". Postgres
 * writes and reads the JSON, so no number passes through JavaScript. A migration that changes these
 * tables needs a new version. A column that an older one lacks gets its default; anything more is up to the restore.
 * Version 1 lacks the states' names and `runs.source_negated`; 2 lacks `runs.input`, `runs.warnings` and pieces;
 * 3 lacks `runs.search` and `campaign_states.given`; 4 lacks the states' revisions, `waves`, `field_pieces`
 * and `campaigns.first_step`; 5 lacks `runs.guess`, `runs.own_start`, `imports.name` and `states.is_pattern_read`;
 * and 6 has no `runs.source_twin`, `curve_points`, `campaigns.version`, formulas, free means, states of several fields, real walls or shapes.
 */
export const FORMAT = 'ritzscape-archive';
export const VERSION = 7;
export const READABLE_VERSIONS: string[] = ['1', '2', '3', '4', '5', '6', String(VERSION)];

/**
 * A longer binary value goes ahead of its row, in lines of `piece [COLUMN, BASE64]`. The row then has a line to
 * itself, with null in that column.
 */
export const MAX_INLINE_BYTES: number = 2 ** 18;
export const PIECE = 'piece';
export const PIECE_BYTES: number = 2 ** 20;

/** Parents before children, each with the rows that one line may hold. */
export const TABLES: Map<string, number> = new Map([
  ['problems', 1000],
  ['campaigns', 100],
  ['states', 500],
  ['field_pieces', 4],
  ['state_fields', 16],
  ['runs', 1000],
  ['waves', 1],
  ['traces', 32],
  ['landings', 16],
  ['curve_points', 16],
  ['imports', 16],
  ['campaign_states', 1000],
]);

export interface Column {
  name: string;
  isBinary: boolean;
  /** Its default, as SQL. */
  fallback: string | null;
}

export async function rowsOf<Row>(queries: Queries, query: SQL): Promise<Row[]> {
  return ((await queries.execute(query)) as { rows: Row[] }).rows;
}

export function columnsOf(queries: Queries, table: string): Promise<Column[]> {
  return rowsOf(
    queries,
    sql`select attname::text as name, atttypid = 'bytea'::regtype as "isBinary", pg_get_expr(adbin, adrelid) as fallback
      from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
      where attrelid = ${table}::text::regclass and attnum > 0 and not attisdropped and attgenerated = ''
      order by attnum`,
  );
}
