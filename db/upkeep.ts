// What the checkpointer and autovacuum do on a server. PGlite is one process, and has neither.
import type { PGlite } from '@electric-sql/pglite';

const INTERVAL_MS = 500;

/** The log that may gather between checkpoints, and so about the most that a recovery replays. */
const LOG_BYTES = 2 ** 25;

/** A table is vacuumed once dead rows are this share of it, and this many bytes. */
const DEAD = { share: 0.2, bytes: 2 ** 20 };

/** A table is rewritten once it takes this multiple of its rows' size, and this many bytes more. */
const HOLLOW = { multiple: 2, bytes: 2 ** 22 };

/** Large values are rows of a table's TOAST part, which has counts of its own. */
const WASTEFUL_TABLES = `
  select distinct owner.oid::regclass::text as name
  from pg_class owner, unnest(array[owner.oid, owner.reltoastrelid]) part,
    pg_stat_get_dead_tuples(part) dead, pg_stat_get_live_tuples(part) live
  where owner.relkind = 'r' and case when dead > ${DEAD.share} * (dead + live)
    then pg_relation_size(part)::float8 * dead / (dead + live) > ${DEAD.bytes} end`;

const OWN_TABLES = `
  select oid::regclass::text as name, pg_table_size(oid)::float8 as bytes
  from pg_class where relkind = 'r' and relnamespace = 'public'::regnamespace`;

/** Keeps an embedded catalog's size near that of its contents. */
export class Upkeep {
  private dueAt?: number;
  private timer?: NodeJS.Timeout;
  private latest: Promise<void> = Promise.resolve();

  constructor(private readonly client: PGlite) {}

  /** Never rejects. Writes that follow each other closely starve timers, so they also do what is due. */
  async afterWrite(): Promise<void> {
    if (this.dueAt === undefined) {
      this.dueAt = performance.now() + INTERVAL_MS;
      this.timer = setTimeout(() => this.catchUp(), INTERVAL_MS).unref();
    } else if (performance.now() >= this.dueAt) await this.catchUp();
  }

  /** Does now what the writes so far call for. Never rejects. */
  catchUp(): Promise<void> {
    if (this.takeDue()) {
      // The writes are committed, and a failure here, as for want of space to rewrite a table, costs only space.
      this.latest = this.latest.then(() => this.reclaimWaste()).catch(() => undefined);
    }
    return this.latest;
  }

  /** Goes through every table, since a crash loses the counts of dead rows. */
  async tidy(): Promise<void> {
    this.takeDue();
    await this.latest;
    const { rows } = await this.client.query<{ name: string; bytes: number }>(OWN_TABLES);
    // A small catalog has nothing to gain, and a short command would wait for every file that a vacuum touches.
    if (rows.every(({ bytes }) => bytes < DEAD.bytes)) return;
    const tables = rows.map(({ name }) => name);
    await this.client.exec(`vacuum analyze ${tables.join()}`);
    await this.shrink(tables);
  }

  private takeDue(): boolean {
    const wasDue = this.dueAt !== undefined;
    clearTimeout(this.timer);
    this.dueAt = undefined;
    return wasDue;
  }

  private async reclaimWaste(): Promise<void> {
    const { rows } = await this.client.query<{ isLong: boolean }>(`
      select pg_current_wal_insert_lsn() - redo_lsn > ${LOG_BYTES} as "isLong", pg_stat_force_next_flush()
      from pg_control_checkpoint()`);
    if (rows[0].isLong) await this.client.exec('checkpoint');
    const tables = (await this.client.query<{ name: string }>(WASTEFUL_TABLES)).rows.map(({ name }) => name);
    if (tables.length === 0) return;
    await this.client.exec(`vacuum ${tables.join()}`);
    await this.shrink(tables);
  }

  /** A vacuum frees space for the same table only. Rewriting gives it back to the system. */
  private async shrink(tables: string[]): Promise<void> {
    const { rows } = await this.client.query<{ name: string; bytes: number; rowBytes: string }>(
      `select name, pg_table_size(name)::float8 as bytes,
         (select string_agg(format('coalesce(pg_column_size(%I), 0)', attname), ' + ')
          from pg_attribute where attrelid = name::regclass and attnum > 0 and not attisdropped) as "rowBytes"
       from unnest($1::text[]) name where pg_table_size(name) > ${HOLLOW.bytes}`,
      [tables],
    );
    for (const { name, bytes, rowBytes } of rows) {
      // pg_column_size does not read a large value. A row's header and pointer take about 32 bytes.
      const content = await this.client.query<{ bytes: number }>(
        `select coalesce(sum(32 + ${rowBytes}), 0)::float8 as bytes from ${name}`,
      );
      if (bytes <= HOLLOW.multiple * content.rows[0].bytes + HOLLOW.bytes) continue;
      await this.client.exec(`vacuum full ${name}`);
      await this.client.exec('checkpoint');
    }
  }
}
