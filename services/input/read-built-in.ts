// From the keys of a built-in energy to its problem, short of the box.
import type { Parameter } from '../functional/definition.ts';
import {
  DEFAULT_FUNCTIONAL,
  functionalNamed,
  functionalsWith,
  PARAMETERS,
  type ParameterName,
} from '../functional/registry.ts';
import { InputError } from '../model/errors.ts';
import { sweepAlong } from '../model/sweep.ts';
import type { CheckedCampaign } from './campaign-schema.ts';
import { FREE, formulaKeys } from './formula-keys.ts';
import type { ReadEnergy } from './read-formula.ts';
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
        `${name} is missing: ${parameter.meaning}. Set it, or start from a preset such as --preset ${functional}.`,
      );
    }
    if (parameter.isInterval && values[0] === values[1])
      throw new InputError(`${name} are both ${values[0]}. Give two different numbers.`);
    return [name, parameter.pair && !parameter.isInterval ? values : ascending(values)];
  };
  return Object.fromEntries(Object.entries(parameters).map(read));
}

export function readBuiltIn(given: CheckedCampaign): ReadEnergy {
  const { functional: name = DEFAULT_FUNCTIONAL, mass } = given;
  const stray = Object.keys(formulaKeys).find((key) => given[key as keyof typeof formulaKeys] !== undefined);
  if (stray)
    throw new InputError(
      `${stray} belongs to a typed formula, and energy is missing. Give one, or leave ${stray} out: ${name} takes ` +
        `${Object.keys(functionalNamed(name).parameters).join(', ')} and mass as keys or flags of their own.`,
    );
  const values = Object.entries(readParameters(given));
  const parameters = Object.fromEntries(values.map(([key, each]) => [key, PARAMETERS[key].pair ? each : each[0]]));
  const masses = mass === FREE ? [] : ascending(mass ?? [functionalNamed(name).mass(parameters).usual]);
  const axes = values.filter(([key]) => !PARAMETERS[key].pair).map(([key, each]) => ({ name: key, values: each }));
  return {
    energy: { name, parameters },
    fields: [mass === FREE ? {} : { mass: masses[0] }],
    sweep: sweepAlong([...axes, { name: 'mass', values: masses }]),
  };
}
