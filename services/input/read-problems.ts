// From a campaign's checked keys to the problems that they state.

import { describePoint, describeProblem, widthCause } from '../functional/describe.ts';
import { isBuiltIn, reduce } from '../functional/reduced.ts';
import { DEFAULT_FUNCTIONAL, functionalNamed, functionalOf } from '../functional/registry.ts';
import { InputError } from '../model/errors.ts';
import { FORMULA, fixedIn, MAX_GRID_DIM, type Problem, valuesOf } from '../model/problem.ts';
import { jsonOf } from '../model/problem-json.ts';
import { axesOf, MAX_SWEEP_POINTS, problemAt, problemCount, problemsOf, type Sweep } from '../model/sweep.ts';
import { isConfined } from '../model/walls.ts';
import type { CheckedCampaign } from './campaign-schema.ts';
import { checkFilled } from './check-inside.ts';
import { checkWalls } from './check-walls.ts';
import { FREE } from './formula-keys.ts';
import { readBuiltIn } from './read-built-in.ts';
import { domainAxes, readBox } from './read-domain.ts';
import { readFormula } from './read-formula.ts';
import { checkRelaxedCell } from './relaxed-cell.ts';

function checkMass(problem: Problem): void {
  const functional = functionalOf(problem);
  const { above, below } = functional.mass(valuesOf(problem));
  const [{ mass }] = problem.fields;
  if (mass === undefined || (mass > above && mass < below)) return;
  const bound = mass <= above ? `greater than ${above}` : `less than ${below}`;
  throw new InputError(
    `mass must be ${bound}, but is ${mass}. It is the mean of ${functional.variable}: for ${functional.name}, give one between ${above} and ${below}.`,
  );
}

function checkParameters(problem: Problem): void {
  const functional = functionalNamed(problem.energy.name);
  const values = { ...valuesOf(problem), mass: problem.fields[0].mass ?? functional.mass(valuesOf(problem)).usual };
  const refusal = functional.refusal?.(values, functional.well(values));
  if (refusal) throw new InputError(refusal);
}

function checkScales(problem: Problem, hasLengths: boolean): void {
  const { width, wave, unit, base } = reduce(problem);
  if (!(width > 0 && unit > 1e-200 && Number.isFinite(width + unit + base.energy)))
    throw new InputError(
      `${describeProblem(jsonOf(problem))} has scales that double precision cannot hold. State it in other units.`,
    );
  const interfaces = `${widthCause(problem)} makes interfaces about ${Number(width.toPrecision(2))} wide`;
  if (width > 100 * Math.min(...problem.domain.lengths))
    throw new InputError(
      `${interfaces}, which dwarfs the box. Give lengths in the same units; try sides of 50 widths.`,
    );
  // A formula's interfaces may well be as wide as a unit box can hold, but then it has no period of its own.
  const isWide = problem.energy.name === FORMULA && !wave ? width > 1 : Math.PI * width > 1;
  if (!hasLengths && problem.energy.name !== DEFAULT_FUNCTIONAL && (isWide || width < 1e-4)) {
    throw new InputError(
      `lengths is missing. ${interfaces}, which the default box of side 1 does not suit. Give the box, such as --lengths ${Number((30 * width).toPrecision(1))}.`,
    );
  }
}

function refuseGridless({ dim, method }: CheckedCampaign, what: string): void {
  const reason = `${what} is solved on a grid`;
  if (dim > MAX_GRID_DIM)
    throw new InputError(`dim cannot be ${dim}: ${reason}, which has up to ${MAX_GRID_DIM} dimensions. Lower dim.`);
  if (method === 'network') throw new InputError(`method cannot be network: ${reason}. Leave method out.`);
}

/** One point of a formula's sweep may be ill-posed, while the others are not. */
function atPoint(error: unknown, problem: Problem, sweep: Sweep): unknown {
  if (!(error instanceof InputError) || problemCount(sweep) === 1 || isBuiltIn(problem)) return error;
  return new InputError(`At ${describePoint(jsonOf(problem), sweep)}: ${error.message}`);
}

/** The first problem, and the sweep over all of them. */
export function readProblemSweep(given: CheckedCampaign): { problem: Problem; sweep: Sweep } {
  const isTyped = given.energy !== undefined || given.functional === FORMULA;
  if (isTyped || given.mass === FREE) refuseGridless(given, isTyped ? 'a formula' : 'a free mass');
  if (given.walls || given.shape || given.inside) refuseGridless(given, 'a problem with walls or a shape');
  const { sweep: ofEnergy, energy, fields, ...walls } = isTyped ? readFormula(given) : readBuiltIn(given);
  const stated: Problem = { energy, fields, domain: { ...readBox(given), ...walls } };
  const axes = domainAxes(stated, given);
  const problem = problemAt(stated, Object.fromEntries(axes.map(({ name, values }) => [name, values[0]])));
  const swept = [...(ofEnergy.swept ?? []), ...axes.filter(({ values }) => values.length > 1)];
  const sweep = { ...ofEnergy, ...(swept.length > 0 && { swept }) };
  if (problemCount(sweep) > MAX_SWEEP_POINTS) {
    const names = axesOf(sweep)
      .filter((axis) => axis.values.length > 1)
      .map(({ name }) => name);
    throw new InputError(
      `${names.join(' and ')} make ${problemCount(sweep)} problems, and the limit is ${MAX_SWEEP_POINTS}. Take fewer values.`,
    );
  }
  for (const each of problemsOf(problem, sweep)) {
    try {
      checkMass(each);
      if (each.domain.inside && !each.domain.cell) checkFilled(each);
      if (each.domain.cell) checkRelaxedCell(each, given);
      if (!isTyped) checkParameters(each);
      const { cell, shape } = each.domain;
      checkScales(
        cell && given.lengths ? fixedIn(each, given.lengths) : each,
        Boolean(given.lengths ?? cell ?? shape ?? given.sweep),
      );
      if (isConfined(each)) checkWalls(each);
    } catch (error) {
      throw atPoint(error, each, sweep);
    }
  }
  return { problem, sweep };
}
