// A list or a range in place of a side, the radius or a contact angle becomes an entry of `sweep`.

import { AXIS_NAMES } from '../model/problem.ts';
import { angleName } from '../model/walls.ts';
import { isSection, type Section } from './sections.ts';
import { sweptValues } from './swept-values.ts';
import { plainKey } from './tidy-input.ts';

const WALL_KEYS = ['energy', 'contactAngle', 'value'];

function asText(value: unknown): unknown {
  return typeof value === 'number' ? String(value) : value;
}

function mapped(section: unknown, change: (key: string, value: unknown) => [string, unknown]): unknown {
  return isSection(section) ? Object.fromEntries(Object.entries(section).map((entry) => change(...entry))) : section;
}

/** `sides` are the lengths, once split into a list. */
export function expandDomain(input: Section, sides: unknown): Section {
  const swept: [string, unknown[]][] = [];
  const firstOf = (name: string, given: unknown): unknown => {
    const values = sweptValues(name, given);
    if (values.length > 1) swept.push([name, values]);
    return values[0];
  };
  const faces = isSection(input.walls) ? Object.values(input.walls) : [];
  const angles = faces.filter((wall) => isSection(wall) && Object.keys(wall).map(plainKey).includes('contactangle'));
  const walls = mapped(input.walls, (face, wall) => [
    face.trim().toLowerCase().replace('−', '-'),
    mapped(wall, (given, value) => {
      const key = WALL_KEYS.find((each) => plainKey(each) === plainKey(given)) ?? given;
      if (key === 'contactAngle') return [key, firstOf(angleName(angles.length > 1 ? face : undefined), value)];
      return [key, key === 'value' ? mapped(value, (name, each) => [name, asText(each)]) : asText(value)];
    }),
  ]);
  const isRange = (side: unknown): boolean =>
    typeof side === 'string' ? side.includes(':') : typeof side === 'object' && side !== null;
  const listed = [sides].flat();
  const nameOf = (axis: number): string => (listed.length > 1 ? `L${AXIS_NAMES[axis]}` : input.shape ? 'Lz' : 'L');
  const lengths = listed.some(isRange)
    ? listed.map((side, axis) => (isRange(side) ? firstOf(nameOf(axis), side) : side))
    : sides;
  const radius = input.radius === undefined ? undefined : firstOf('radius', input.radius);
  const sweep = mapped(input.sweep, (name, values) => [name, sweptValues(name, values)]);
  return {
    ...{ walls, radius, lengths: Array.isArray(lengths) && !Array.isArray(sides) ? lengths[0] : lengths },
    sweep: swept.length > 0 && isSection(sweep ?? {}) ? { ...Object.fromEntries(swept), ...(sweep as Section) } : sweep,
  };
}
