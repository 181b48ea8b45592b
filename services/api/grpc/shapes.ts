// Where messages differ in shape from the catalog's JSON, which protobuf's fixed fields cannot follow.

import { parametersOf } from '../../functional/registry.ts';
import { type ProblemJson, problemFrom } from '../../model/problem-json.ts';

/** A decoded message, as `fromMessage` leaves it. */
export type Reshaped<Value> = Value extends { functional: string }
  ? ProblemJson
  : Value extends Uint8Array
    ? Value
    : Value extends object
      ? { [Key in keyof Value]: Reshaped<Value[Key]> }
      : Value;

/** A message to send. A crystal with no name has a null `phase`, which goes as an absent one. */
export type Sendable<Value> = Value extends Uint8Array
  ? Value
  : Value extends object
    ? { [Key in keyof Value]: Sendable<Value[Key]> | (Key extends 'phase' ? null : never) }
    : Value;

type Message = Record<string, unknown>;

/** The fields that hold a problem or another of these fields, at any depth. */
const NESTED = [
  'problem',
  'problems',
  'campaign',
  'campaigns',
  'state',
  'states',
  'newStates',
  'neighbours',
  'coverage',
  'run',
  'runs',
  'scope',
  'ownStarts',
  'topology',
  'phases',
  'input',
  'crystal',
  'earlier',
  'alignment',
  'sourceTwin',
  'goal',
  'following',
];
/** Lists that the JSON leaves out when they are empty. */
const OPTIONAL_LISTS = [
  'boundary',
  'swept',
  'ownStarts',
  'walls',
  'contacts',
  'warnings',
  'judgedIn',
  'through',
  'varies',
  'earlier',
  'lowest',
  'symmetries',
  'mixing',
  'ends',
  'switches',
  'opened',
];

function mapNested(value: unknown, change: (message: Message) => Message): unknown {
  if (Array.isArray(value)) return value.map((each) => mapNested(each, change));
  if (typeof value !== 'object' || value === null) return value;
  const message: Message = { ...value };
  for (const key of NESTED) if (message[key] !== undefined) message[key] = mapNested(message[key], change);
  return change(message);
}

function problemMessage(problem: ProblemJson): Message {
  const isMassFree = problem.energy === undefined && problem.mass === undefined;
  return { ...problem, parameters: parametersOf(problemFrom(problem)), ...(isMassFree && { isMassFree }) };
}

function problemIn({ epsilon: _, mass, isMassFree, cell, ...given }: Message): Message {
  const { parameters, energy, fields, define, scales, ...rest } = given;
  const problem = Object.fromEntries(Object.entries({ ...rest, cell }).filter(([, value]) => value !== undefined));
  if (energy === undefined) return { ...problem, ...(!isMassFree && { mass }), ...(parameters as Message) };
  return {
    ...problem,
    energy,
    fields,
    parameters,
    ...(Boolean(define) && { define }),
    ...(Boolean(scales) && { scales }),
  };
}

export function toMessage(response: unknown): unknown {
  return mapNested(response, (each) => ('functional' in each ? problemMessage(each as ProblemJson) : each));
}

export function fromMessage(response: unknown): unknown {
  return mapNested(response, (each) => {
    for (const key of OPTIONAL_LISTS) if ((each[key] as unknown[] | undefined)?.length === 0) delete each[key];
    if ('campaignId' in each && (each.lengths as unknown[] | undefined)?.length === 0) delete each.lengths;
    if (each.chemicalPotentials && Object.keys(each.fields as Message).length < 2) delete each.chemicalPotentials;
    if (each.activeAxes === 0) (each.topology as Message).varies = [];
    if ('peaks' in each && each.cell) each.phase ??= null;
    else delete each.peaks;
    // An older coordinator sends no `parameters`.
    return each.parameters ? problemIn(each) : each;
  });
}
