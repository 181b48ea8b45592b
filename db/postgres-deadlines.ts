/** How long one kind of work may take, in milliseconds. */
export interface WorkDeadlines {
  /** To get a lock on a row or table. */
  lock: number;
  statement: number;
  /** Between two statements of a transaction. It is how the server frees the locks of a frozen coordinator. */
  pause: number;
  /** From taking a connection to giving it back. The client keeps this one, so it holds whatever the server does. */
  whole: number;
}

export interface Deadlines {
  /** To open a connection, or to get one from a pool. */
  connect: number;
  /** Postgres counts as gone once it has left the lock's session unanswered for this long. */
  silence: number;
  /** A coordinator loses its lock once it has been silent for this long. It takes Postgres 14. */
  absence: number;
  /** A pool counts as stuck once it has been full, and has freed nothing, for this long. */
  starvation: number;
  usual: WorkDeadlines;
  long: WorkDeadlines;
}

const SECOND = 1000;
const HOUR = 3600 * SECOND;

/** Long work can have hours, since `silence` ends it too if Postgres freezes or is cut off. */
export const DEADLINES: Deadlines = {
  connect: 10 * SECOND,
  silence: 15 * SECOND,
  absence: 30 * SECOND,
  starvation: 30 * SECOND,
  usual: { lock: 10 * SECOND, statement: 120 * SECOND, pause: 30 * SECOND, whole: 150 * SECOND },
  long: { lock: 10 * SECOND, statement: 12 * HOUR, pause: 120 * SECOND, whole: 12 * HOUR },
};

/** Its code makes it a passing failure. */
export class DeadlineError extends Error {
  override readonly name: string = 'DeadlineError';
  readonly code: string = 'ETIMEDOUT';

  constructor(what: string, milliseconds: number) {
    super(`${what} within ${milliseconds / SECOND} s`);
  }
}
