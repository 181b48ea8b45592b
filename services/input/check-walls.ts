// Walls and shapes that are well formed, but contradict their problem.

import { Graph } from '../formula/graph.ts';
import { evaluator } from '../formula/point.ts';
import { reduce } from '../functional/reduced.ts';
import { sourceOf } from '../functional/typed/source.ts';
import { namesNoAxis } from '../functional/typed/subject.ts';
import { spreadPositions } from '../functional/typed/surface.ts';
import { type WallTerm, wallTermsOf } from '../functional/typed/wall-terms.ts';
import { variablesOf } from '../functional/variables.ts';
import { InputError } from '../model/errors.ts';
import type { Problem } from '../model/problem.ts';
import { faceOf, wallEntries } from '../model/walls.ts';
import { checkInside } from './check-inside.ts';

const POSITIONS = 101;
/** In widths. Anything thinner is all wall. */
const LEAST_RADIUS = 1;
/** In the reduced variable. A smaller jump adds less than a grid's own error. */
const MOST_JUMP = 0.01;

function checkHeld(problem: Problem, { face, held }: WallTerm): void {
  const [{ fields, general }, { lengths }] = [reduce(problem), problem.domain];
  const [heldAt, densityAt] = [evaluator([...held.values()]), evaluator([sourceOf(problem).density])];
  const [which, names] = [[...held.keys()], variablesOf(problem)];
  for (const position of [...spreadPositions(lengths, POSITIONS), lengths, lengths.map(() => 0)]) {
    const values = heldAt({ position });
    const besides = (general?.phases ?? []).map((phase) =>
      fields.map(({ centre, half }, at) => values[which.indexOf(at)] ?? centre + half * phase[at]),
    );
    if (values.every(Number.isFinite) && besides.some((field) => Number.isFinite(densityAt({ field, position })[0])))
      continue;
    const stated = which.map((field, at) => `${names[field]} = ${Number(values[at].toPrecision(6))}`).join(', ');
    throw new InputError(
      `The wall ${face} holds ${stated} somewhere, which is outside the energy's domain: each log and root needs a positive argument. Hold a value inside it.`,
    );
  }
}

/** Points of the edge that two faces share. */
function edgeOf({ lengths }: Problem['domain'], faces: readonly string[]): number[][] {
  const ends = new Map(faces.map(faceOf).map(({ axis, isHigh }) => [axis, isHigh ? lengths[axis] : 0]));
  if (ends.size < 2) return [];
  return spreadPositions(lengths, POSITIONS).map((position) => position.map((each, axis) => ends.get(axis) ?? each));
}

/** A jump between two held values has no finite gradient energy. */
function checkCorner(problem: Problem, pair: readonly [WallTerm, WallTerm]): void {
  const faces = pair.map(({ face }) => face);
  for (const [field, formula] of pair[0].held) {
    const other = pair[1].held.get(field);
    if (!other) continue;
    const valuesAt = evaluator([formula, other]);
    for (const position of edgeOf(problem.domain, faces)) {
      const [first, second] = valuesAt({ position });
      if (!(Math.abs(first - second) > MOST_JUMP * reduce(problem).fields[field].half)) continue;
      throw new InputError(
        `Where ${faces.join(' and ')} meet, they hold ${variablesOf(problem)[field]} at ${Number(first.toPrecision(4))} and at ${Number(second.toPrecision(4))}, and such a jump has infinite energy. Let the two values meet: for example, ramp each to 0 near its ends with a factor such as tanh(x/0.05)*tanh((${problem.domain.lengths[0]}-x)/0.05).`,
      );
    }
  }
}

function checkShape(problem: Problem, terms: readonly WallTerm[]): void {
  const [{ shape, lengths }, { width }] = [problem.domain, reduce(problem)];
  if (!namesNoAxis(problem) || terms.some(({ energy }) => energy.roles.has('position')))
    throw new InputError(
      `In a ${shape}, the energy and its rim must treat all places and directions alike, and one of them names an axis. Write them with grad2, lap and filter, or use a box.`,
    );
  if (lengths[0] / 2 < LEAST_RADIUS * width)
    throw new InputError(
      `A radius of ${lengths[0] / 2} is thinner than the interfaces, which are about ${Number(width.toPrecision(2))} wide. Give a larger radius, in the energy's units.`,
    );
}

export function checkWalls(problem: Problem): void {
  for (const [face, { contactAngle = 90 }] of wallEntries(problem))
    if (!(contactAngle >= 0 && contactAngle <= 180))
      throw new InputError(`The contactAngle of ${face} is ${contactAngle}. Give one from 0 to 180 degrees.`);
  const terms = wallTermsOf(problem, new Graph(problem.domain.dim), reduce(problem).wetting);
  for (const term of terms) if (term.held.size > 0) checkHeld(problem, term);
  for (const [place, term] of terms.entries())
    for (const earlier of terms.slice(0, place)) checkCorner(problem, [earlier, term]);
  if (problem.domain.shape) checkShape(problem, terms);
  if (problem.domain.inside !== undefined) checkInside(problem);
}
