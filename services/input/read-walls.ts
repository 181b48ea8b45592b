// From the keys `walls` and `inside` to what each face does, and to the formula of a shape.

import { checkNames, type Names } from '../formula/check-names.ts';
import { parse } from '../formula/parse.ts';
import { print } from '../formula/print.ts';
import { InputError } from '../model/errors.ts';
import { GRID_AXIS_NAMES } from '../model/problem.ts';
import { listed } from '../model/shape-names.ts';
import { facesNamed, RIM, type Wall } from '../model/walls.ts';
import type { CheckedCampaign } from './campaign-schema.ts';

export interface ReadWalls {
  walls?: Record<string, Wall>;
  inside?: string;
  /** The names that their formulas use. */
  used: Set<string>;
}

function checkFace(
  key: string,
  { dim, inside, shape = inside && 'shape' }: Pick<CheckedCampaign, 'dim' | 'inside'> & { shape?: string },
): void {
  const known = shape ? [RIM] : GRID_AXIS_NAMES.slice(0, dim).flatMap((axis) => [axis, ...facesNamed(axis)]);
  if (known.includes(key)) return;
  const remedy = shape
    ? `Only a ${shape}'s rim can be given a condition.`
    : key === RIM
      ? 'Only a shape has a rim. Give shape and radius, or inside; or name a face of the box.'
      : `In ${dim}D the faces are ${known.join(', ')}.`;
  throw new InputError(`walls has ${JSON.stringify(key)}, which is no face here. ${remedy}`);
}

function readWall(key: string, given: Wall, names: Names, used: Set<string>): Wall | undefined {
  const label = `walls.${key}`;
  const { energy, contactAngle, value = {} } = given;
  const stated = Object.entries({ ...given, value: Object.keys(value)[0] }).filter(([, each]) => each !== undefined);
  if (stated.length > 1)
    throw new InputError(
      `${label} has ${listed(stated.map(([name]) => name))}, and a face takes one condition. Keep one.`,
    );
  const checked = (text: string, part: string, setting: 'wall' | 'value'): string => {
    for (const name of checkNames({ label: `${label}.${part}`, text }, names, setting)) used.add(name);
    return print(parse(text));
  };
  if (energy !== undefined) return { energy: checked(energy, 'energy', 'wall') };
  if (contactAngle !== undefined) return { contactAngle };
  if (stated.length === 0) return undefined;
  if (key === RIM) throw new InputError('A rim cannot hold values. Give it an energy or a contactAngle.');
  const held = Object.keys(value).sort();
  const stranger = held.find((name) => !names.fields.includes(name));
  if (stranger !== undefined)
    throw new InputError(
      `${label}.value has ${JSON.stringify(stranger)}, which is no field. Name ${names.fields.join(' or ')}.`,
    );
  return { value: Object.fromEntries(held.map((name) => [name, checked(value[name], `value.${name}`, 'value')])) };
}

export function readWalls(given: CheckedCampaign, names: Names): ReadWalls {
  const [walls, owners, used] = [new Map<string, Wall>(), new Map<string, string>(), new Set<string>()];
  for (const [key, stated] of Object.entries(given.walls ?? {})) {
    checkFace(key, given);
    const wall = readWall(key, stated, names, used);
    for (const face of facesNamed(key)) {
      if (owners.has(face))
        throw new InputError(
          `walls has both ${owners.get(face)} and ${key}, which are two conditions on the face ${face}. Keep one, or name ${facesNamed(face[0]).join(' and ')} apart.`,
        );
      owners.set(face, key);
      if (wall) walls.set(face, wall);
    }
  }
  const { inside } = given;
  for (const name of inside === undefined ? [] : checkNames({ label: 'inside', text: inside }, names, 'shape'))
    used.add(name);
  return {
    used,
    ...(inside && { inside: print(parse(inside)) }),
    ...(walls.size > 0 && { walls: Object.fromEntries(walls) }),
  };
}
