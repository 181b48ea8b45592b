// What the checkpointer and autovacuum do on a server. PGlite is one process, and has neither.
import type { PGlite } from '@electric-sql/pglite';
import { giveWay } from './pieces.ts';

const INTERVAL_MS = 500;

/**
 * The log that may gather between checkpoints. It is about the most that a recovery replays, and what a checkpoint has
 * to sync while nobody is answered.
 */
const LOG_BYTES = 2 ** 24;

/** A table is vacuumed once dead rows are this share of it, and this many bytes. */
const DEAD = { share: 0.2, bytes: 2 ** 20 };

/** A table is rewritten once it takes this multiple of its rows' size, and this many bytes more. */
const HOLLOW = { multiple: 2, bytes: 2 ** 22 };

/**
 * A vacuum cannot go in pieces, and nobody is answered during it. So that of a table above this size waits until the
 * catalog has been left alone for a while, or closes, or until the waste is too much to keep.
 */
const SLOW = { bytes: 48 * 2 ** 20, quietMs: 10_000, mostWaste: 2 ** 30 };

/** Large values are rows of a table's TOAST part, which has counts of its own. */
const WASTEFUL_TABLES = `
  select owner.oid::regclass::text as name,
    pg_total_relation_size(owner.oid) > ${SLOW.bytes} and sum(waste) < ${SLOW.mostWaste} as "canWait"
  from pg_class owner, unnest(array[owner.oid, owner.reltoastrelid]) part,
    pg_stat_get_dead_tuples(part) dead, pg_stat_get_live_tuples(part) live,
    lateral (select case when dead > ${DEAD.share} * (dead + live)
      then pg_relation_size(part)::float8 * dead / (dead + live) end as waste) as wasted
  where owner.relkind = 'r' and waste > ${DEAD.bytes} group by owner.oid`;

const OWN_TABLES = `
  select oid::regclass::text as name, pg_table_size(oid)::float8 as bytes
  from pg_class where relkind = 'r' and relnamespace = 'public'::regnamespace`;

/** Keeps an embedded catalog's size near that of its contents. */
export class Upkeep {
  private dueAt?: number;
  private timer?: NodeJS.Timeout;
  private usedAt = 0;
  /** Set while a slow vacuum waits. */
  private waiting?: NodeJS.Timeout;
  private latest: Promise<void> = Promise.resolve();

  constructor(private readonly client: PGlite) {}

  /** Never rejects. Writes that follow each other closely starve timers, so they also do what is due. */
  async afterWrite(): Promise<void> {
    if (this.dueAt === undefined) {
      this.dueAt = performance.now() + INTERVAL_MS;
      this.timer = setTimeout(() => this.catchUp(), INTERVAL_MS).unref();
    } else if (performance.now() >= this.dueAt) await this.catchUp();
  }

  /** A probe of health reads no table, and is no sign of use. */
  noteStatement(text: string): void {
    if (text !== 'select 1') this.usedAt = performance.now();
  }

  /** Does all that is left, before the catalog closes. Never rejects. */
  finish(): Promise<void> {
    const wasDue = this.takeDue();
    return this.latest.then(() => (wasDue || this.waiting ? this.reclaim(true) : undefined));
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

  private catchUp(): Promise<void> {
    return this.takeDue() ? this.reclaim(false) : this.latest;
  }

  private reclaim(mayBeSlow: boolean): Promise<void> {
    clearInterval(this.waiting);
    this.waiting = undefined;
    // The writes are committed, and a failure here, as for want of space to rewrite a table, costs only space.
    this.latest = this.latest.then(() => this.reclaimWaste(mayBeSlow)).catch(() => undefined);
    return this.latest;
  }

  private awaitQuiet(): void {
    this.waiting ??= setInterval(() => {
      if (performance.now() - this.usedAt >= SLOW.quietMs) void this.reclaim(true);
    }, SLOW.quietMs).unref();
  }

  private takeDue(): boolean {
    const wasDue = this.dueAt !== undefined;
    clearTimeout(this.timer);
    this.dueAt = undefined;
    return wasDue;
  }

  private async reclaimWaste(mayBeSlow: boolean): Promise<void> {
    const { rows } = await this.client.query<{ isLong: boolean }>(`
      select pg_current_wal_insert_lsn() - redo_lsn > ${LOG_BYTES} as "isLong", pg_stat_force_next_flush()
      from pg_control_checkpoint()`);
    if (rows[0].isLong) await this.alone('checkpoint');
    for (const { name, canWait } of (await this.client.query<{ name: string; canWait: boolean }>(WASTEFUL_TABLES))
      .rows) {
      if (canWait && !mayBeSlow) this.awaitQuiet();
      else {
        await this.alone(`vacuum ${name}`);
        await this.shrink([name]);
      }
    }
  }

  /** Lets others be answered on either side of a statement that may take a while. */
  private async alone(statement: string): Promise<void> {
    await giveWay();
    await this.client.exec(statement);
    await giveWay();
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
      await this.alone(`vacuum full ${name}`);
      await this.client.exec('checkpoint');
    }
  }
}
