import fc from 'fast-check';
import { afterAll, vi } from 'vitest';

// Files that share a process still get their own helpers, some of which start a browser or a server on import.
vi.resetModules();
afterAll((await import('./processes.ts')).cleanUp);

fc.configureGlobal({ seed: 20_260_101, numRuns: 25 });

// A developer's own settings must not point the tests at a real catalog or server.
for (const name of Object.keys(process.env)) {
  if (name.startsWith('RITZSCAPE_')) delete process.env[name];
}
process.env.RITZSCAPE_HTTP_PORT = '0';
