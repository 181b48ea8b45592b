// From a campaign's checked keys to the problems that they state.

import type { Parameter } from '../functional/definition.ts';
import { describeProblem } from '../functional/describe.ts';
import { reduce } from '../functional/reduced.ts';
import {
  DEFAULT_FUNCTIONAL,
  functionalNamed,
  functionalOf,
  functionalsWith,
  PARAMETERS,
  type ParameterName,
  parametersOf,
} from '../functional/registry.ts';
import { InputError } from '../model/errors.ts';
import { fixedIn, massOf, type Problem, valuesOf } from '../model/problem.ts';
import { jsonOf } from '../model/problem-json.ts';
import { axesOf, MAX_SWEEP_POINTS, problemCount, problemsOf, type Sweep, sweepAlong } from '../model/sweep.ts';
import type { CheckedCampaign } from './campaign-schema.ts';
import { checkRelaxedCell } from './relaxed-cell.ts';

/** Adding 0 turns −0 into 0, so that both name one problem. */
function ascending(values: readonly number[]): number[] {
  return [...new Set(values.map((value) => value + 0))].sort((a, b) => a - b);
}

function refuseForeignParameters(given: CheckedCampaign): void {
  const { name, parameters } = functionalNamed(given.functional);
  const foreign = Object.keys(PARAMETERS).filter(
    (key) => given[key as ParameterName] !== undefined && !(key in parameters),
  );
  if (foreign.length === 0) return;
  const owners = functionalsWith(foreign[0]);
  const fitting = owners.filter((owner) => foreign.every((key) => functionalsWith(key).includes(owner)));
  throw new InputError(
    `${foreign[0]} is not a parameter of ${name}, which takes ${Object.keys(parameters).join(', ')}. ` +
      `Leave ${given.preset ? 'out it and any preset that has it' : 'it out'}, or set functional to ${(fitting.length > 0 ? fitting : owners).join(' or ')}.`,
  );
}

/** For each of the functional's parameters, its pair or the values that it is swept over. */
function readParameters(given: CheckedCampaign): Record<string, number[]> {
  refuseForeignParameters(given);
  const { name: functional, parameters } = functionalNamed(given.functional);
  const read = ([name, parameter]: [string, Parameter]): [string, number[]] => {
    const values = given[name as ParameterName] ?? [parameter.default ?? []].flat();
    if (values.length === 0) {
      throw new InputError(
        `${name} is missing: ${parameter.meaning}. Set it, or start from a preset such as --preset ${functional}.`,
      );
    }
    if (parameter.isInterval && values[0] === values[1])
      throw new InputError(`${name} are both ${values[0]}. Give two different numbers.`);
    return [name, parameter.pair && !parameter.isInterval ? values : ascending(values)];
  };
  return Object.fromEntries(Object.entries(parameters).map(read));
}

function readBox({ dim, lengths = Array<number>(dim).fill(1), boundary, cell }: CheckedCampaign): Problem['domain'] {
  if (lengths.length !== dim)
    throw new InputError(
      `lengths has ${lengths.length} sides, but dim is ${dim}. Give one length for each axis, or one for all.`,
    );
  if (boundary && boundary.length !== dim)
    throw new InputError(
      `boundary has ${boundary.length} entries, but dim is ${dim}. Give one for each axis, or one for all.`,
    );
  const box = cell && cell !== 'fixed' ? { lengths: [], cell } : { lengths };
  return { dim, ...box, ...(boundary?.includes('no-flux') && { boundary }) };
}

function checkMass(problem: Problem): void {
  const functional = functionalOf(problem);
  const { above, below } = functional.mass(valuesOf(problem));
  const mass = massOf(problem);
  if (mass > above && mass < below) return;
  const bound = mass <= above ? `greater than ${above}` : `less than ${below}`;
  throw new InputError(
    `mass must be ${bound}, but is ${mass}. It is the mean of ${functional.variable}: for ${functional.name}, give one between ${above} and ${below}.`,
  );
}

function checkScales(problem: Problem, hasLengths: boolean): void {
  const functional = functionalNamed(problem.energy.name);
  const refusal = functional.refusal?.(valuesOf(problem), functional.well(valuesOf(problem)));
  if (refusal) throw new InputError(refusal);
  const { width, unit, base } = reduce(problem);
  const [[name, value]] = Object.entries(parametersOf(problem));
  if (!(width > 0 && unit > 1e-200 && Number.isFinite(width + unit + base.energy)))
    throw new InputError(
      `${describeProblem(jsonOf(problem))} has scales that double precision cannot hold. State it in other units.`,
    );
  const interfaces = `${name} ${value} makes interfaces about ${Number(width.toPrecision(2))} wide`;
  if (width > 100 * Math.min(...problem.domain.lengths))
    throw new InputError(
      `${interfaces}, which dwarfs the box. Give lengths in the same units; try sides of 50 widths.`,
    );
  if (!hasLengths && problem.energy.name !== DEFAULT_FUNCTIONAL && (Math.PI * width > 1 || width < 1e-4)) {
    throw new InputError(
      `lengths is missing. ${interfaces}, which the default box of side 1 does not suit. Give the box, such as --lengths ${Number((30 * width).toPrecision(1))}.`,
    );
  }
}

/** The first problem, and the sweep over all of them. */
export function readProblemSweep(given: CheckedCampaign): { problem: Problem; sweep: Sweep } {
  const values = Object.entries(readParameters(given));
  const firsts = Object.fromEntries(values.map(([name, each]) => [name, PARAMETERS[name].pair ? each : each[0]]));
  const masses = ascending(given.mass ?? [functionalNamed(given.functional).mass(firsts).usual]);
  const axes = values.filter(([name]) => !PARAMETERS[name].pair).map(([name, each]) => ({ name, values: each }));
  const sweep = sweepAlong([...axes, { name: 'mass', values: masses }]);
  if (problemCount(sweep) > MAX_SWEEP_POINTS) {
    const names = axesOf(sweep)
      .filter((axis) => axis.values.length > 1)
      .map(({ name }) => name);
    throw new InputError(
      `${names.join(' and ')} make ${problemCount(sweep)} problems, and the limit is ${MAX_SWEEP_POINTS}. Take fewer values.`,
    );
  }
  const energy = { name: given.functional, parameters: firsts };
  const problem: Problem = { energy, fields: [{ mass: masses[0] }], domain: readBox(given) };
  for (const each of problemsOf(problem, sweep)) {
    checkMass(each);
    if (each.domain.cell) checkRelaxedCell(each, given);
    checkScales(given.lengths ? fixedIn(each, given.lengths) : each, Boolean(given.lengths ?? each.domain.cell));
  }
  return { problem, sweep };
}
