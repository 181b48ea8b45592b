import { join } from 'node:path';
import { Piscina } from 'piscina';
import { packageRoot } from '../../model/package.ts';
import type * as analyses from './analysis-thread.ts';
import type * as drawing from './drawing-thread.ts';

type Tasks = typeof analyses & typeof drawing;

const FOLDER = join(packageRoot, 'dist/services/coordinator/answering');

/** Keeps queries' arithmetic off the event loop, and off the matcher's thread. */
export class Analyst {
  private readonly threads = new Piscina({
    minThreads: 0,
    maxThreads: 2,
    idleTimeout: 60_000,
  });

  run<Name extends keyof Tasks>(
    name: Name,
    task: Parameters<Tasks[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const filename = join(FOLDER, name === 'drawField' ? 'drawing-thread.js' : 'analysis-thread.js');
    return this.threads.run(task, { filename, name, signal });
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }
}
