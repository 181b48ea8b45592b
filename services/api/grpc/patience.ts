import { UnavailableError } from '../../model/errors.ts';

/** How long a call waits for its client to send or take the next message. */
export const CLIENT_IDLE_MS = 60_000;

/** Pings alone would not do: a client may answer them and still neither send nor read. */
export function awaitClient<Result>(step: Promise<Result>, idleMs: number): Promise<Result> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void =>
      reject(new UnavailableError(`The client sent and read nothing for ${idleMs / 1000} s, so the call was ended.`));
    // A message that came while this process was busy is read before the verdict.
    const timer = setTimeout(() => setImmediate(giveUp), idleMs);
    step.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
