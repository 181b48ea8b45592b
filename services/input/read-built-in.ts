// From the keys of a built-in energy to its problem, short of the box.

import { checkDeclared, unusedError } from '../formula/typed-energy.ts';
import type { Parameter } from '../functional/definition.ts';
import { namesIn } from '../functional/names-in.ts';
import {
  DEFAULT_FUNCTIONAL,
  functionalNamed,
  functionalsWith,
  PARAMETERS,
  type ParameterName,
} from '../functional/registry.ts';
import { InputError } from '../model/errors.ts';
import type { Problem } from '../model/problem.ts';
import { type SweepAxis, sweepAlong } from '../model/sweep.ts';
import type { CheckedCampaign } from './campaign-schema.ts';
import { FREE, formulaKeys } from './formula-keys.ts';
import type { ReadEnergy } from './read-formula.ts';
import { readWalls } from './read-walls.ts';
import { ascending } from './swept-values.ts';

function refuseForeignParameters(given: CheckedCampaign): void {
  const { name, parameters } = functionalNamed(given.functional ?? DEFAULT_FUNCTIONAL);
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
  const { name: functional, parameters } = functionalNamed(given.functional ?? DEFAULT_FUNCTIONAL);
  const read = ([name, parameter]: [string, Parameter]): [string, number[]] => {
    const values = given[name as ParameterName] ?? [parameter.default ?? []].flat();
    if (values.length === 0) {
      throw new InputError(
        `${name} is missing: ${parameter.meaning}. Set it with --${name}, or in a campaign, start from a preset such as --preset ${functional}.`,
      );
    }
    if (parameter.isInterval && values[0] === values[1])
      throw new InputError(`${name} are both ${values[0]}. Give two different numbers.`);
    return [name, parameter.pair && !parameter.isInterval ? values : ascending(values)];
  };
  return Object.fromEntries(Object.entries(parameters).map(read));
}

/** Beside a built-in energy, `parameters` are the walls' alone. */
function readOwnWalls(
  given: CheckedCampaign,
  stated: Pick<Problem, 'energy' | 'fields'>,
): Pick<ReadEnergy, 'walls' | 'inside' | 'wallParameters'> & { swept: SweepAxis[] } {
  const swept = Object.entries(given.parameters ?? {}).map(([name, each]) => ({ name, values: ascending(each) }));
  const taken = swept.find(({ name }) => name === 'mass' || Object.hasOwn(PARAMETERS, name));
  if (taken)
    throw new InputError(
      `parameters has ${taken.name}, which the built-in energies take as a key or flag of its own. Give it so, or use another name.`,
    );
  const wallParameters = Object.fromEntries(swept.map(({ name, values }) => [name, values[0]]));
  const names = namesIn({ ...stated, domain: { dim: given.dim, lengths: [], wallParameters } });
  if (swept.length > 0) checkDeclared(names);
  const { used, ...walls } = readWalls(given, names);
  const idle = swept.find(({ name }) => !used.has(name));
  if (idle) throw unusedError(idle.name, 'set', used);
  return { ...walls, ...(swept.length > 0 && { wallParameters }), swept };
}

export function readBuiltIn(given: CheckedCampaign): ReadEnergy {
  const { functional: name = DEFAULT_FUNCTIONAL, mass } = given;
  const stray = Object.keys(formulaKeys).find(
    (key) =>
      given[key as keyof typeof formulaKeys] !== undefined && !(key === 'parameters' && (given.walls ?? given.inside)),
  );
  if (stray)
    throw new InputError(
      `${stray} belongs to a typed formula, and energy is missing. Give one, or leave ${stray} out: ${name} takes ` +
        `${Object.keys(functionalNamed(name).parameters).join(', ')} and mass as keys or flags of their own.`,
    );
  const values = Object.entries(readParameters(given));
  const parameters = Object.fromEntries(values.map(([key, each]) => [key, PARAMETERS[key].pair ? each : each[0]]));
  const masses = mass === FREE ? [] : ascending(mass ?? [functionalNamed(name).mass(parameters).usual]);
  const axes = values.filter(([key]) => !PARAMETERS[key].pair).map(([key, each]) => ({ name: key, values: each }));
  const stated = { energy: { name, parameters }, fields: [mass === FREE ? {} : { mass: masses[0] }] };
  const { swept, ...walls } = readOwnWalls(given, stated);
  return {
    ...stated,
    ...walls,
    sweep: sweepAlong([...axes, ...swept, { name: 'mass', values: masses }]),
  };
}
