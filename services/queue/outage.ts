import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../model/errors.ts';
import type { Log } from '../model/log.ts';

const RETRY_MS = 1000;
const REMINDER_MS = 60_000;

export interface Patience {
  /** Whether a failure is one that time may mend, unlike a wrong password. */
  isOutage(error: unknown): boolean;
  log: Log;
  signal: AbortSignal;
  /** After this long the failure is thrown after all. */
  seconds: number;
}

/** Tries `open` until it succeeds. Gives nothing if `signal` aborts first. */
export async function outlastOutage<Opened>(
  open: () => Promise<Opened>,
  { isOutage, log, signal, seconds }: Patience,
): Promise<Opened | undefined> {
  const deadline = performance.now() + 1000 * seconds;
  let last = { reason: '', at: 0 };
  while (!signal.aborted) {
    try {
      return await open();
    } catch (error) {
      const [reason, at] = [messageOf(error), performance.now()];
      if (!isOutage(error) || at > deadline) throw error;
      if (reason !== last.reason || at - last.at > REMINDER_MS) {
        last = { reason, at };
        log.warn({ reason }, 'cannot start yet; retrying');
      }
    }
    await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
  }
  return undefined;
}
