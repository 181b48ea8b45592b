import type { Log } from '../model/log.ts';

const STOPPING_MS = 10_000;
const ABANDONING_MS = 5000;

/** Ends the process unless it soon ends by itself. That loses nothing that a kill would not. */
export function limitStopping(log: Log): void {
  setTimeout(() => {
    log.error({ seconds: STOPPING_MS / 1000 }, 'could not stop in time; exiting');
    process.exit(1);
  }, STOPPING_MS).unref();
}

/** A signal that aborts on Ctrl-C or SIGTERM. npm forwards a terminal's Ctrl-C, so one press can arrive twice. */
export function interruption(onSecond: () => void = () => process.exit(1)): AbortSignal {
  const controller = new AbortController();
  let firstAt = Number.POSITIVE_INFINITY;
  const onSignal = (): void => {
    if (performance.now() - firstAt > 500) {
      // `onSecond` may wait for a server that is gone.
      setTimeout(() => process.exit(1), ABANDONING_MS).unref();
      onSecond();
    }
    firstAt = Math.min(firstAt, performance.now());
    controller.abort();
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  return controller.signal;
}
