import { join } from 'node:path';
import { Piscina } from 'piscina';
import { packageRoot } from '../../model/package.ts';
import type { Field } from '../../model/problem.ts';
import type { ProblemJson } from '../../model/problem-json.ts';

import type { ANALYSES } from './analysis-thread.ts';

type Analyses = typeof ANALYSES;

const FOLDER = join(packageRoot, 'dist/services/coordinator/answering');

/** Keeps queries' arithmetic off the event loop, and off the matcher's thread. */
export class Analyst {
  private readonly threads = new Piscina({ minThreads: 0, maxThreads: 2, idleTimeout: 60_000 });

  run<Name extends keyof Analyses>(
    name: Name,
    given: Parameters<Analyses[Name]>,
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Analyses[Name]>>> {
    return this.threads.run([name, given], { filename: join(FOLDER, 'analysis-thread.js'), signal });
  }

  draw(problem: ProblemJson, field: Field, size: number, isDifference: boolean = false): Promise<Uint8Array> {
    return this.threads.run([size, problem, field, isDifference], { filename: join(FOLDER, 'drawing-thread.js') });
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }
}
