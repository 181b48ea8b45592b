import { join } from 'node:path';
import { Piscina } from 'piscina';
import { packageRoot } from '../../model/package.ts';
import type * as tasks from './analysis-thread.ts';

type Tasks = typeof tasks;

/** Keeps queries' arithmetic off the event loop, and off the matcher's thread. */
export class Analyst {
  private readonly threads = new Piscina({
    filename: join(packageRoot, 'dist/services/coordinator/answering/analysis-thread.js'),
    minThreads: 0,
    maxThreads: 2,
    idleTimeout: 60_000,
  });

  run<Name extends keyof Tasks>(
    name: Name,
    task: Parameters<Tasks[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    return this.threads.run(task, { name, signal });
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }
}
