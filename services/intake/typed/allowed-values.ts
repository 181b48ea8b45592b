// Whether a field's values are ones that its formula can take.
import { basisOf } from '../../energy/formula/basis.ts';
import { arraysOf, runStages } from '../../energy/formula/program.ts';
import { componentsOf } from '../../field/components.ts';
import { coordinatesOf } from '../../field/indexing.ts';
import { rangeOf } from '../../field/statistics.ts';
import { fragileOperandOf } from '../../formula/guard.ts';
import { type Node, nodesUnder } from '../../formula/node.ts';
import { schedule } from '../../formula/schedule.ts';
import { reduce } from '../../functional/reduced.ts';
import { sourceOf } from '../../functional/typed/source.ts';
import { variablesOf } from '../../functional/variables.ts';
import { InputError } from '../../model/errors.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { listed } from '../../model/shape-names.ts';
import { allocate, copyOf } from '../../native/vectors.ts';
import { about } from '../judging/subject.ts';

/** As a share of its largest value, an operand may be this far below 0 by rounding. */
const ROUNDING = 1e-6;
/** In half gaps between a field's phases. */
const WILDEST = 100;

function samplesOf(problem: Problem, field: Field, node: Node): Float64Array {
  const [{ graph }, basis] = [sourceOf(problem), basisOf(field)];
  const fields = componentsOf(field).map(({ values }) => copyOf(values));
  const axes = node.roles.has('position') ? [...field.shape.keys()] : [];
  const given = arraysOf(
    [...fields.map((_, at) => graph.variable('field', at)), ...axes.map((axis) => graph.variable('position', axis))],
    [...fields, ...axes.map((axis) => basis.positions(axis))],
  );
  const samples = allocate(basis.size);
  runStages(basis, schedule([...given.keys()], [node]), given, [samples]);
  return samples;
}

/** Where the formula is first undefined, in a sentence. `field` has its box, and `problem` need not. */
export function whereUndefined(problem: Problem, field: Field): string | undefined {
  for (const node of nodesUnder([sourceOf(problem).density])) {
    const operand = fragileOperandOf(node);
    if (!operand) continue;
    const samples = samplesOf(problem, field, operand);
    const { min, max } = rangeOf(samples);
    const isDivisor = node.kind === 'power' && Number.isInteger(node.exponent);
    const rounding = ROUNDING * Math.max(max, -min);
    if (min >= -rounding || (isDivisor && max <= rounding)) continue;
    const at = samples.indexOf(min);
    const names = variablesOf(problem);
    const values = componentsOf(field).map((each, index) => `${names[index]} is ${about(each.values[at], 6)}`);
    const fault = isDivisor
      ? `divides by ${about(min)}, which is positive elsewhere`
      : `takes ${node.kind === 'log' ? 'the logarithm' : 'a root'} of ${about(min)}`;
    return `At sample [${coordinatesOf(at, field.shape).join(', ')}], ${listed(values)}, so the formula ${fault}.`;
  }
  return undefined;
}

/** Far beyond any phase, a field is in some other variable. */
export function refuseWildFields(problem: Problem, field: Field, remedy: string): void {
  const [names, { fields }] = [variablesOf(problem), reduce(problem)];
  for (const [at, { values }] of componentsOf(field).entries()) {
    const [{ min, max }, { centre, half }] = [rangeOf(values), fields[at]];
    if (Math.max(max - centre, centre - min) > WILDEST * half)
      throw new InputError(
        `Its ${names[at]} runs from ${about(min, 6)} to ${about(max, 6)}, and this energy's lies between about ${about(centre - half)} and ${about(centre + half)}. ${remedy}`,
      );
  }
}
