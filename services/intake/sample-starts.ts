// The fields of starts that are formulas.
import { setImmediate } from 'node:timers/promises';
import { Graph } from '../formula/graph.ts';
import { lower } from '../formula/lower.ts';
import { evaluator } from '../formula/point.ts';
import { finestProblem } from '../functional/grid.ts';
import type { TypedStart } from '../input/read-start-formulas.ts';
import { InputError } from '../model/errors.ts';
import type { OwnStart } from '../model/own-start.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { AXIS_NAMES, fieldIn, firstSample, fixedIn, type Problem, product } from '../model/problem.ts';
import { gridFor } from '../regimes/choose.ts';
import { checkTakesOwnStarts } from './plan-own-starts.ts';

/** In all the starts of a campaign: 256 MB. */
const MOST_VALUES = 2 ** 25;
/** A coordinator has others to answer meanwhile. */
const POINTS_AT_ONCE = 2 ** 13;

function boxFor(plan: CampaignPlan): Problem {
  const [problem, lengths] = [finestProblem(plan), plan.settings.startingLengths];
  if (!problem.domain.cell) return problem;
  if (lengths) return fixedIn(problem, lengths);
  throw new InputError(`With cell ${problem.domain.cell}, a start needs a box to begin in. Give lengths.`);
}

async function sampled(
  { name, source, texts, names, warnings }: TypedStart,
  box: Problem,
  shape: number[],
): Promise<OwnStart> {
  const graph = new Graph(names.dim);
  const valuesAt = evaluator(texts.map((text) => lower(text, names, graph).node));
  const size = product(shape);
  const field = fieldIn(box, shape, new Float64Array(size * texts.length));
  const position = shape.map(() => 0);
  for (let point = 0; point < size; point++) {
    if (point % POINTS_AT_ONCE === 0) await setImmediate();
    for (let [axis, rest] = [shape.length - 1, point]; axis >= 0; rest = Math.floor(rest / shape[axis--]))
      position[axis] = (((rest % shape[axis]) + firstSample(field, axis)) * field.lengths[axis]) / shape[axis];
    for (const [index, value] of valuesAt({ position }).entries()) {
      if (!Number.isFinite(value)) {
        const place = position.map((each, axis) => `${AXIS_NAMES[axis]} = ${Number(each.toPrecision(4))}`).join(', ');
        throw new InputError(
          `Cannot start from ${name}. ${names.fields[index]} is ${value} at ${place}. Make it finite everywhere, as with max(…, 1e-9).`,
        );
      }
      field.values[index * size + point] = value;
    }
  }
  return { name, source, warnings, field: texts.length > 1 ? { ...field, names: [...names.fields] } : field };
}

/** On the finest grid that the campaign begins with. */
export async function sampleStarts(starts: readonly TypedStart[], plan: CampaignPlan): Promise<OwnStart[]> {
  if (starts.length === 0) return [];
  checkTakesOwnStarts(plan);
  const box = boxFor(plan);
  const shape = gridFor(box, plan.settings);
  const count = starts.length * box.fields.length * product(shape);
  if (count > MOST_VALUES)
    throw new InputError(
      `On the grid of ${shape.join('×')}, the starts that are formulas have ${count} values, and the limit is ${MOST_VALUES}. Give fewer, or save them on a coarser grid and give those files.`,
    );
  const fields: OwnStart[] = [];
  for (const start of starts) fields.push(await sampled(start, box, shape));
  return fields;
}
