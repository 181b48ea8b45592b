import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { cudaCacheEnvironment } from '../../services/worker/gpu/cuda-cache.ts';
import { startLimit } from '../../services/worker/gpu/start-limit.ts';
import { scratchFolder } from '../support/processes.ts';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

it('gives CUDA the first cache folder that can be written to', () => {
  const folder = scratchFolder();
  const notAFolder = join(folder, 'file');
  writeFileSync(notAFolder, '');
  const places = { CUDA_CACHE_PATH: 'given', XDG_CACHE_HOME: 'home', TMPDIR: 'temporary' };
  for (const [variable, name] of Object.entries(places)) vi.stubEnv(variable, join(folder, name));
  for (const [variable, name] of Object.entries(places)) {
    const { CUDA_CACHE_PATH } = cudaCacheEnvironment();
    expect(CUDA_CACHE_PATH).toContain(join(folder, name));
    expect(existsSync(CUDA_CACHE_PATH)).toBe(true);
    vi.stubEnv(variable, join(notAFolder, name));
  }
  expect(cudaCacheEnvironment()).toEqual({ CUDA_CACHE_MAXSIZE: '4294967296' });
});

it.each([
  [0, /^no answer in 300 s$/],
  [20, /^no answer in 1450 s\. The kernels compiled so far are kept/],
  [90, /^no answer in 3600 s/],
])('waits for a driver that compiles for %i minutes, but not for ever', (minutes, message) => {
  vi.useFakeTimers();
  const cache = scratchFolder();
  const { timeout, cancel } = startLimit(cache);
  for (let minute = 0; minute < 100; minute++) {
    if (minute < minutes) appendFileSync(join(cache, 'kernels'), 'more');
    vi.advanceTimersByTime(60_000);
  }
  cancel();
  expect(timeout.reason.message).toMatch(message);
});
