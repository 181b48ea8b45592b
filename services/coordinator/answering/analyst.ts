import { join } from 'node:path';
import { Piscina } from 'piscina';
import { giveWay } from '../../../db/pieces.ts';
import { placeOfVariable, variablesOf } from '../../functional/variables.ts';
import type { State } from '../../model/catalog.ts';
import { packageRoot } from '../../model/package.ts';
import type { Field } from '../../model/problem.ts';
import { type ProblemJson, problemFrom } from '../../model/problem-json.ts';
import type { Look } from '../../pictures/png.ts';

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

/** Of a field's values, as many as are copied in a few milliseconds. */
const COPIED_AT_ONCE = 2 ** 20;

/** Posting a large field would copy it in one go. So it is copied here in pieces, and the thread is handed the copy. */
async function postable(given: readonly unknown[]): Promise<{ items: unknown[]; transferList: ArrayBuffer[] }> {
  const [items, transferList] = [[...given], [] as ArrayBuffer[]];
  for (const [place, item] of given.entries()) {
    const values = (item as Partial<Field> | undefined)?.values;
    if (!(values instanceof Float64Array && values.length > COPIED_AT_ONCE)) continue;
    const copy = new Float64Array(values.length);
    for (let at = 0; at < values.length; at += COPIED_AT_ONCE) {
      copy.set(values.subarray(at, at + COPIED_AT_ONCE), at);
      await giveWay();
    }
    items[place] = { ...(item as Field), values: copy };
    transferList.push(copy.buffer);
  }
  return { items, transferList };
}

/** Here, since an error loses its kind on its way back from a thread. */
function checkShown(problem: ProblemJson, shown?: string): void {
  if (shown !== undefined) placeOfVariable(variablesOf(problemFrom(problem)), shown);
}

/** Keeps queries' arithmetic off the event loop. Slower kinds of work have threads of their own, and hold up no other. */
export class Analyst {
  private readonly threads = {
    drawing: threadsFor('drawing-thread.js'),
    viewing: threadsFor('analysis-thread.js'),
    openEnded: threadsFor('analysis-thread.js'),
  };

  async run<Name extends keyof Analyses>(
    name: Name,
    given: Parameters<Analyses[Name]>,
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Analyses[Name]>>> {
    const { items, transferList } = await postable(given);
    return this.threads[OPEN_ENDED.includes(name) ? 'openEnded' : 'viewing'].run([name, items], {
      signal,
      transferList,
    });
  }

  async draw(problem: ProblemJson, field: Field, size: number, look: Look = {}): Promise<Uint8Array> {
    checkShown(problem, look.shown);
    const { items, transferList } = await postable([size, problem, field, look]);
    return this.threads.drawing.run(items, { transferList });
  }

  /** A picture with its key, as SVG. */
  async figure(state: State, field: Field, shown?: string): Promise<string> {
    checkShown(state.problem, shown);
    const { items, transferList } = await postable([state, field, shown]);
    return this.threads.drawing.run(items, { transferList, name: 'figure' });
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.threads).map((each) => each.destroy()));
  }
}
