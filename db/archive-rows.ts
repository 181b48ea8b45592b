import { type SQL, sql } from 'drizzle-orm';
import { ConflictError } from '../services/model/errors.ts';
import { type Column, columnsOf, rowsOf } from './archive-format.ts';
import type { Queries } from './database.ts';

/** Plans made for a table of fewer rows do no harm. */
const ROWS_WORTH_ANALYZING = 1000;

/** Puts the lines of an archive into their tables. Pieces wait in a temporary table, and Postgres joins them. */
export class RowInserter {
  readonly counts: Record<string, number> = {};
  private pieces = 0;
  private hasPieceTable = false;
  private current?: { table: string; columns: Column[] };

  /** The archive's states are numbered on from `usedSerials`. */
  constructor(
    private readonly queries: Queries,
    private readonly usedSerials: number,
  ) {}

  /** Whether pieces still wait for their row. */
  get hasPieces(): boolean {
    return this.pieces > 0;
  }

  async addPiece(json: string): Promise<void> {
    if (!this.hasPieceTable) {
      await this.queries.execute(
        sql`create temporary table archive_pieces (place int primary key, name text, bytes bytea not null) on commit drop`,
      );
      await this.queries.execute(sql`alter table archive_pieces alter bytes set storage external`);
      this.hasPieceTable = true;
    }
    await this.queries.execute(
      sql`insert into archive_pieces select ${this.pieces++}::int, piece ->> 0, decode(piece ->> 1, 'base64')
        from (select ${json}::text::jsonb as piece offset 0) as given`,
    );
  }

  async insert(table: string, json: string): Promise<void> {
    const columns = await this.turnTo(table);
    const given = sql`jsonb_array_elements(${json}::text::jsonb) as given (item)`;
    if (table === 'problems') await this.refuseSharedProblems(given);
    const row =
      table === 'states'
        ? sql`item || jsonb_build_object('serial', (item ->> 'serial')::bigint + ${this.usedSerials}::bigint)`
        : sql`item`;
    const target = sql.identifier(table);
    const names = sql.join(
      columns.map(({ name }) => sql.identifier(name)),
      sql`, `,
    );
    const values = sql.join(
      columns.map((column) => this.valueFor(column)),
      sql`, `,
    );
    const [{ count }] = await rowsOf<{ count: number }>(
      this.queries,
      sql`with added as (
          insert into ${target} (${names})
          select ${values} from ${given}, jsonb_populate_record(null::${target}, ${row}) as restored returning 1)
        select count(*)::int as count from added`,
    );
    this.counts[table] = (this.counts[table] ?? 0) + count;
    if (this.hasPieces) await this.queries.execute(sql`truncate archive_pieces`);
    this.pieces = 0;
  }

  private valueFor({ name, isBinary, fallback }: Column): SQL {
    const value = sql`restored.${sql.identifier(name)}`;
    if (isBinary && this.hasPieces) {
      // Sorting inside the aggregate would copy every piece once more.
      const pieces = sql`select bytes from archive_pieces where name = ${name} order by place`;
      return sql`coalesce(${value}, (select string_agg(bytes, ''::bytea) from (${pieces}) as pieces))`;
    }
    return fallback ? sql`case when item ? ${name} then ${value} else ${sql.raw(fallback)} end` : value;
  }

  private async turnTo(table: string): Promise<Column[]> {
    if (this.current?.table === table) return this.current.columns;
    // A plan kept from when the parent was small would scan it for each child's foreign key.
    if (this.current && this.counts[this.current.table] >= ROWS_WORTH_ANALYZING)
      await this.queries.execute(sql`analyze ${sql.identifier(this.current.table)}`);
    this.current = { table, columns: await columnsOf(this.queries, table) };
    return this.current.columns;
  }

  /** Merging would need every state matched, or the same one could be listed twice. */
  private async refuseSharedProblems(given: SQL): Promise<void> {
    const [shared] = await rowsOf<{ id: string }>(
      this.queries,
      sql`select id from problems where id in (select item ->> 'id' from ${given}) limit 1`,
    );
    if (shared)
      throw new ConflictError(
        `This catalog already has problem ${shared.id}, which the archive has too. Restore into an empty catalog.`,
      );
  }
}
