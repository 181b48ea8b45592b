import { join } from 'node:path';
import { Piscina } from 'piscina';
import { packageRoot } from '../../model/package.ts';
import type { Field } from '../../model/problem.ts';
import type { ProblemJson } from '../../model/problem-json.ts';

import type { ANALYSES } from './analysis-thread.ts';

type Analyses = typeof ANALYSES;

const FOLDER = join(packageRoot, 'dist/services/coordinator/answering');

/** A caller decides how long these take, which may be hours. The others make what a page shows. */
const OPEN_ENDED: readonly (keyof Analyses)[] = [
  ...(['evaluateField', 'evaluateNetwork', 'sampleAsAsked', 'alignFields'] as const),
  ...(['verifyState', 'studyState'] as const),
];

function threadsFor(file: string): Piscina {
  return new Piscina({ filename: join(FOLDER, file), minThreads: 0, maxThreads: 2, idleTimeout: 60_000 });
}

/** Keeps queries' arithmetic off the event loop. Slower kinds of work have threads of their own, and hold up no other. */
export class Analyst {
  private readonly threads = {
    drawing: threadsFor('drawing-thread.js'),
    viewing: threadsFor('analysis-thread.js'),
    openEnded: threadsFor('analysis-thread.js'),
  };

  run<Name extends keyof Analyses>(
    name: Name,
    given: Parameters<Analyses[Name]>,
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Analyses[Name]>>> {
    return this.threads[OPEN_ENDED.includes(name) ? 'openEnded' : 'viewing'].run([name, given], { signal });
  }

  draw(problem: ProblemJson, field: Field, size: number, isDifference: boolean = false): Promise<Uint8Array> {
    return this.threads.drawing.run([size, problem, field, isDifference]);
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.threads).map((each) => each.destroy()));
  }
}
