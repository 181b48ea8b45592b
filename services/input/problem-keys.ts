// The keys that state a problem, in a campaign file or an import: read, and written back.
import { DEFAULT_FUNCTIONAL, PARAMETERS, parametersOf } from '../functional/registry.ts';
import { fieldNamesOf, type Problem } from '../model/problem.ts';
import { axesOf, type Sweep } from '../model/sweep.ts';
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
  if (!names) return { ...(functional !== DEFAULT_FUNCTIONAL && { functional }), ...parameters, ...means };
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
