import { encodePvd } from '../../formats/pvd.ts';
import { stampedXml } from '../../formats/stamp.ts';
import { encodeVti } from '../../formats/vti.ts';
import { variablesOf } from '../../functional/variables.ts';
import { InputError } from '../../model/errors.ts';
import type { Alignment } from '../../model/outcomes.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { boxOf } from '../../model/problem-json.ts';
import type { PathPoint, Transition } from '../../model/transitions.ts';
import type { Catalog } from '../../wire/service.ts';
import type { Analyst } from './analyst.ts';
import { originOf } from './origin.ts';

// Transitions as frames for ParaView. It asks only what a client can, so the command line runs it too.

/** Without `ends`, from its lower end. */
export type Step = Pick<Transition, 'saddleId'> & Partial<Pick<Transition, 'ends'>>;

export interface MovieFile {
  name: string;
  bytes: Uint8Array;
}

async function* framesOf(
  catalog: Catalog,
  analyst: Analyst,
  problem: Problem,
  steps: readonly Step[],
): AsyncGenerator<PathPoint & { field: Field }> {
  let last: Field | undefined;
  let travelled = 0;
  for (const { saddleId, ends } of steps) {
    const path = await catalog.transitionPath(saddleId);
    const length = path.points[path.points.length - 1].distance;
    const isReversed = ends !== undefined && ends[0] !== path.ends[0];
    const order = isReversed ? [...path.frames.keys()].reverse() : [...path.frames.keys()];
    let alignment: Alignment | undefined;
    for (const frame of order) {
      const field = await catalog.transitionFrame(saddleId, frame);
      // Each path lies as its saddle was stored. Its first frame repeats the last one, and shows how to move the rest.
      if (last && frame === order[0]) {
        ({ alignment } = await analyst.run('compareAligned', [problem, last, field]));
        continue;
      }
      const shape = alignment?.order.map((axis) => field.shape[axis]) ?? field.shape;
      last = alignment ? await analyst.run('moveField', [problem, field, alignment, shape]) : field;
      const { distance, energy } = path.points[path.frames[frame]];
      yield { field: last, energy, distance: travelled + (isReversed ? length - distance : distance) };
    }
    travelled += length;
  }
}

async function* filesOf(
  frames: ReturnType<typeof framesOf>,
  variables: readonly string[],
  stem: string,
  origin: object,
): AsyncGenerator<MovieFile> {
  const names: string[] = [];
  for await (const { field, energy, distance } of frames) {
    const name = `${stem}_${String(names.length).padStart(4, '0')}.vti`;
    names.push(name);
    yield { name, bytes: stampedXml(encodeVti(field, variables, { energy, distance }), origin) };
  }
  yield { name: `${stem}.pvd`, bytes: stampedXml(Buffer.from(encodePvd(names)), origin) };
}

/** A .vti for each frame, one at a time, and last the .pvd that lists them. It refuses before it gives any, if it can. */
export async function movieFiles(
  catalog: Catalog,
  analyst: Analyst,
  steps: readonly Step[],
  stem: string,
): Promise<AsyncIterable<MovieFile>> {
  if (steps.length === 0)
    throw new InputError('A route from a state to itself has no frames. Choose two different minimizers.');
  const problem = boxOf(await catalog.state(steps[0].saddleId));
  if (problem.domain.dim > 3)
    throw new InputError("VTK has no 4D images. A transition's page on the dashboard shows its path by section.");
  await catalog.transitionPath(steps[0].saddleId);
  const origin = await originOf(catalog, steps[0].saddleId);
  return filesOf(framesOf(catalog, analyst, problem, steps), variablesOf(problem), stem, origin);
}
