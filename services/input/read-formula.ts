// From the keys of a typed energy to its problem, short of the box.

import { checkDeclared, typedEnergy, unusedError } from '../formula/typed-energy.ts';
import { PARAMETERS, type ParameterName } from '../functional/registry.ts';
import { InputError } from '../model/errors.ts';
import { FORMULA, type Problem } from '../model/problem.ts';
import type { Sweep } from '../model/sweep.ts';
import type { CheckedCampaign } from './campaign-schema.ts';
import { type FormulaKeys, FREE } from './formula-keys.ts';
import { readWalls } from './read-walls.ts';
import { ascending } from './swept-values.ts';

export type ReadEnergy = Pick<Problem, 'energy' | 'fields'> &
  Pick<Problem['domain'], 'walls' | 'inside' | 'wallParameters'> & { sweep: Sweep };

function sorted<Value>(section: Record<string, Value> = {}): [string, Value][] {
  return Object.keys(section)
    .sort()
    .map((name) => [name, section[name]]);
}

function refuseBuiltInKeys(given: CheckedCampaign): void {
  if (given.preset !== undefined)
    throw new InputError('A preset has a built-in energy, and energy takes its place. Leave out one of the two.');
  if ((given.functional ?? FORMULA) !== FORMULA)
    throw new InputError('energy takes the place of functional. Leave out one of the two.');
  const [field = 'u'] = Object.keys(given.fields ?? {});
  if (given.mass !== undefined)
    throw new InputError(
      `mass is for the built-in energies. Give a formula's means under fields, as with --field ${field}=${given.mass}.`,
    );
  const foreign = Object.keys(PARAMETERS).find((key) => given[key as ParameterName] !== undefined);
  if (foreign)
    throw new InputError(
      `${foreign} is for the built-in energies. Give a formula's numbers under parameters, as with --set ${foreign}=${given[foreign as ParameterName]?.[0]}.`,
    );
}

function readScales({ phases, width, wave }: FormulaKeys['scales'] = {}, names: string[]): Problem['energy']['scales'] {
  const listed = phases?.map((phase) => {
    if (typeof phase === 'number' || Array.isArray(phase)) {
      if ([phase].flat().length === names.length) return [phase].flat();
    } else if (Object.keys(phase).sort().join() === names.join()) return names.map((name) => phase[name]);
    throw new InputError(
      `Each of scales.phases must give a value for every field, as in {${names.map((name) => `${name}: 0`).join(', ')}}.`,
    );
  });
  if (listed && new Set(listed.map(String)).size < listed.length)
    throw new InputError('scales.phases has one phase twice. Give different ones.');
  const given = Object.entries({ width, wave, phases: listed }).filter(([, value]) => value !== undefined);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

export function readFormula(given: CheckedCampaign): ReadEnergy {
  refuseBuiltInKeys(given);
  const { energy: formula, define, dim } = given;
  if (formula === undefined)
    throw new InputError('energy is missing. Give the formula, as in --energy "eps^2/2*grad2(u) + (u^2 - 1)^2/4".');
  const means = sorted(given.fields).map(([name, each]) => ({ name, values: each === FREE ? [] : ascending(each) }));
  if (means.length === 0)
    throw new InputError('fields is missing. Name each field with its mean, as in --field u=0.3, or --field u=free.');
  const numbers = sorted(given.parameters).map(([name, each]) => ({ name, values: ascending(each) }));
  const parameters = Object.fromEntries(numbers.map(({ name, values }) => [name, values[0]]));
  const fields = means.map(({ name }) => name);
  const names = { dim, fields, parameters, define };
  checkDeclared(names);
  const { used, ...walls } = readWalls(given, names);
  const typed = typedEnergy(formula, names, used);
  const idle = numbers.find(({ name, values }) => values.length > 1 && !Object.hasOwn(typed.parameters, name));
  if (idle) throw unusedError(idle.name, 'swept', Object.keys(typed.parameters));
  const scales = readScales(given.scales, fields);
  const swept = [...numbers, ...means].filter(({ values }) => values.length > 1);
  return {
    energy: { name: FORMULA, ...typed, ...(scales && { scales }) },
    fields: means.map(({ name, values: [mass] }) => (mass === undefined ? { name } : { name, mass })),
    ...walls,
    // A name such as epsilon means nothing special here.
    sweep: { epsilons: [], masses: [], ...(swept.length > 0 && { swept }) },
  };
}
