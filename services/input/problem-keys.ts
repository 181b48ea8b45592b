// The keys that state a problem, in a campaign file or an import: read, and written back.
import { DEFAULT_FUNCTIONAL, PARAMETERS, parametersOf } from '../functional/registry.ts';
import { fieldNamesOf, type Problem } from '../model/problem.ts';
import { jsonOf } from '../model/problem-json.ts';
import { axesOf, type Sweep } from '../model/sweep.ts';
import { numbersOf } from '../model/walls.ts';
import { type CampaignInput, campaignSchema, tidyCampaign } from './campaign-schema.ts';
import { FREE, formulaKeys } from './formula-keys.ts';
import { readProblemSweep } from './read-problems.ts';
import { expandShorthands } from './shorthands.ts';
import { validate } from './validate.ts';

/** Those that state the energy and its fields, built in or typed. */
export const ENERGY_KEYS: readonly string[] = [
  'functional',
  'mass',
  ...Object.keys(PARAMETERS),
  ...Object.keys(formulaKeys),
];

/** Those that state real walls and a shape. */
export const CONFINEMENT_KEYS = ['walls', 'shape', 'radius', 'inside'] as const;
export type Confinement = Pick<CampaignInput, (typeof CONFINEMENT_KEYS)[number]>;

/** Nothing, if none of those keys is given. */
export function confinementIn(keys: object): Confinement | undefined {
  const given = Object.entries(keys).filter(
    ([key, value]) => CONFINEMENT_KEYS.some((each) => each === key) && value !== undefined,
  );
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

/** From keys as a person wrote them, with `dim` or `lengths`. */
export function readProblemKeys(keys: object): { problem: Problem; sweep: Sweep } {
  return readProblemSweep(validate(campaignSchema, expandShorthands(tidyCampaign(keys)), 'The campaign'));
}

/** The keys that give this energy and its fields again; with a `sweep`, all of that. */
export function energyKeysOf(problem: Problem, sweep?: Sweep): CampaignInput {
  const axes = (sweep ? axesOf(sweep) : []).filter(({ values }) => values.length > 1);
  const swept = <Value>(entries: [string, Value][]): Record<string, Value | number[]> =>
    Object.fromEntries(
      entries.map(([name, value]) => [name, axes.find((axis) => axis.name === name)?.values ?? value]),
    );
  const parameters = swept(Object.entries(parametersOf(problem)));
  const means = swept(problem.fields.map(({ name = 'mass', mass }): [string, number | string] => [name, mass ?? FREE]));
  const { name: functional, formula: energy, define, scales } = problem.energy;
  const names = fieldNamesOf(problem);
  const { wallParameters } = problem.domain;
  const ofWalls = wallParameters && { parameters: swept(Object.entries(wallParameters)) };
  if (!names) return { ...(functional !== DEFAULT_FUNCTIONAL && { functional }), ...parameters, ...means, ...ofWalls };
  const phases = scales?.phases?.map((phase) =>
    names.length === 1 ? phase[0] : Object.fromEntries(names.map((name, index) => [name, phase[index]])),
  );
  return {
    energy,
    fields: means,
    ...(Object.keys(parameters).length > 0 && { parameters }),
    ...(define && { define }),
    ...(scales && { scales: { ...scales, phases } }),
  };
}

/** The keys that give this box or shape and its walls again; with a `sweep`, all of that. */
export function domainKeysOf(problem: Problem, sweep?: Sweep): CampaignInput {
  const { lengths, boundary, cell, shape, inside } = problem.domain;
  const axes = (sweep?.swept ?? []).filter(({ name }) => !Object.hasOwn(numbersOf(problem), name));
  const sides = shape ? shape === 'cylinder' && { lengths: lengths[2] } : { lengths };
  // These have walls unless they are told otherwise.
  const ends = shape === 'cylinder' || !shape ? (boundary ?? (inside && 'periodic')) : undefined;
  return {
    ...(cell ? { cell } : sides),
    ...(ends && { boundary: ends }),
    ...confinementIn(jsonOf(problem)),
    ...(axes.length > 0 && { sweep: Object.fromEntries(axes.map(({ name, values }) => [name, values])) }),
  };
}

/** The keys that state a problem, or with a `sweep`, all of that. */
export function keysOf(problem: Problem, sweep?: Sweep): CampaignInput {
  return { dim: problem.domain.dim, ...energyKeysOf(problem, sweep), ...domainKeysOf(problem, sweep) };
}
