import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SECONDS = { betweenLooks: 10, withoutProgress: 300, inAll: 3600 };

/** Undefined if a file went while it was counted, which is a change too. */
function bytesIn(folder: string): number | undefined {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  } catch {
    return undefined;
  }
}

/** How long a device may take to start. A driver whose `cache` of kernels still changes is compiling, not hung. */
export function startLimit(cache?: string): { timeout: AbortSignal; cancel: () => void } {
  const limit = new AbortController();
  let bytes = cache && bytesIn(cache);
  let [elapsed, progressAt] = [0, 0];
  const timer = setInterval(() => {
    elapsed += SECONDS.betweenLooks;
    const earlier = bytes;
    bytes = cache && bytesIn(cache);
    if (bytes !== earlier) progressAt = elapsed;
    if (elapsed < Math.min(progressAt + SECONDS.withoutProgress, SECONDS.inAll)) return;
    const kept = progressAt > 0 ? `. The kernels compiled so far are kept in ${cache} for the next start.` : '';
    limit.abort(new Error(`no answer in ${elapsed} s${kept}`));
  }, 1000 * SECONDS.betweenLooks).unref();
  return { timeout: limit.signal, cancel: (): void => clearInterval(timer) };
}
