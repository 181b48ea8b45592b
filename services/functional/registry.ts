import { UnavailableError } from '../model/errors.ts';
import { type Problem, valuesOf, withValues } from '../model/problem.ts';
import type { Description, Functional, Parameter } from './definition.ts';
import { doubleWell } from './energies/double-well.ts';
import { floryHuggins } from './energies/flory-huggins.ts';
import { ginzburgLandau } from './energies/ginzburg-landau.ts';
import { landauBrazovskii } from './energies/landau-brazovskii.ts';
import { ohtaKawasaki } from './energies/ohta-kawasaki.ts';

/** The first is the default. */
const DEFINITIONS = [ginzburgLandau, doubleWell, floryHuggins, ohtaKawasaki, landauBrazovskii] as const;

type NamesIn<Each> = Each extends Functional<infer Values> ? keyof Values : never;
export type ParameterName = NamesIn<(typeof DEFINITIONS)[number]>;

export const FUNCTIONALS = DEFINITIONS as unknown as readonly Functional<Record<string, unknown>>[];
export const DEFAULT_FUNCTIONAL: string = FUNCTIONALS[0].name;

/** Of every functional. A name that two of them share means the same in both. */
export const PARAMETERS: Record<string, Parameter> = Object.assign(
  {},
  ...FUNCTIONALS.map(({ parameters }) => parameters),
);

export function functionalsWith(parameter: string): string[] {
  return FUNCTIONALS.filter(({ parameters }) => parameter in parameters).map(({ name }) => name);
}

export function functionalNamed(functional: string): (typeof FUNCTIONALS)[number] {
  const found = FUNCTIONALS.find(({ name }) => name === functional);
  if (!found) throw new UnavailableError(`This Ritzscape does not know the functional "${functional}". Upgrade it.`);
  return found;
}

export function functionalOf({ energy, fields }: Problem): Description {
  const { name, formula, parameters } = energy;
  if (formula === undefined) return functionalNamed(name);
  const variable = String(fields[0].name);
  return {
    ...{ name, title: 'Formula', variable, formula, phaseNames: [`low ${variable}`, `high ${variable}`] },
    parameters: Object.fromEntries(
      Object.keys(parameters)
        .sort()
        .map((key) => [key, { meaning: key, range: 'any' }]),
    ),
    mass: () => ({ above: Number.NEGATIVE_INFINITY, below: Number.POSITIVE_INFINITY, usual: 0 }),
  };
}

/** The values of a problem's parameters, in its functional's order. */
export function parametersOf(problem: Problem): Record<string, number | number[]> {
  const names = Object.keys(functionalOf(problem).parameters);
  return Object.fromEntries(names.map((name) => [name, problem.energy.parameters[name]]));
}

/** The problem with this mean, unless its functional forbids that. */
export function atMass(problem: Problem, mass: number): Problem {
  const { above, below } = functionalOf(problem).mass(valuesOf(problem));
  return mass > above && mass < below ? withValues(problem, { mass }) : problem;
}
