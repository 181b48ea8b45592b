import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../services/model/errors.ts';

/** Longer than any deadline in the cluster, several times over. */
const HANG_SECONDS = 90;
const CALL_SECONDS = 5;
const POLL_MS = 100;

export async function within<Value>(
  work: Promise<Value>,
  what: string,
  seconds: number = HANG_SECONDS,
): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`Waited ${seconds} s for ${what}.`)), 1000 * seconds);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** Asks until there is an answer, through errors and calls that never return. No answer in time is a hang. */
export async function eventually<Value>(ask: () => Promise<Value | undefined | false>, what: string): Promise<Value> {
  let trouble = '';
  for (const deadline = performance.now() + 1000 * HANG_SECONDS; performance.now() < deadline; await sleep(POLL_MS)) {
    try {
      const value = await within(ask(), 'an answer', CALL_SECONDS);
      if (value !== undefined && value !== false) return value;
      trouble = '';
    } catch (error) {
      trouble = ` The last call failed: ${messageOf(error)}`;
    }
  }
  throw new Error(`The cluster hangs: waited ${HANG_SECONDS} s for ${what}.${trouble}`);
}
