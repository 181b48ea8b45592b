// What the pool loads on each thread. It leaves the thread fit for its next job, or ends it.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import runOnThread from './thread.ts';
import { tuneCompiler } from './tune-compiler.ts';

export * from './thread.ts';

/** Below this, collecting after each job would cost more time than the memory is worth. */
const TOLERATED_BYTES = 2 ** 28;

let collectGarbage: (() => void) | undefined;

/** An idle thread never collects, and the memory of its last job has been promised to the next. */
function releaseArrays(): void {
  if (getHeapStatistics().external_memory < TOLERATED_BYTES) return;
  setFlagsFromString('--expose-gc');
  collectGarbage ??= runInNewContext('gc') as () => void;
  collectGarbage();
}

/** A crash may leave an engine's heap broken. An uncaught error ends the thread, and the pool rejects the job with it. */
function endThread(error: unknown): Promise<never> {
  return new Promise(() =>
    setImmediate(() => {
      throw Object.assign(error instanceof Error ? error : new Error(String(error)), { isOfJob: true });
    }),
  );
}

export default function runGuarded(...task: Parameters<typeof runOnThread>): ReturnType<typeof runOnThread> {
  tuneCompiler();
  return Promise.resolve()
    .then(() => runOnThread(...task))
    .catch(endThread)
    .finally(releaseArrays);
}
