// From a campaign's keys to its box or shape, and to the sweep over that.

import { InputError } from '../model/errors.ts';
import { AXIS_NAMES, type Problem } from '../model/problem.ts';
import type { SweepAxis } from '../model/sweep.ts';
import { domainValue, faceOf, facesNamed, numbersOf, RIM, roundAxes } from '../model/walls.ts';
import type { CheckedCampaign } from './campaign-schema.ts';
import { ascending } from './swept-values.ts';

function sidesOfShape({ shape, radius, dim, lengths }: CheckedCampaign): number[] {
  const own = shape === 'disc' ? 2 : 3;
  if (dim !== own) throw new InputError(`A ${shape} has ${own} dimensions, but dim is ${dim}. Leave dim out.`);
  if (radius === undefined) throw new InputError(`radius is missing. Give the ${shape}'s, such as --radius 0.5.`);
  if (shape !== 'cylinder') {
    if (lengths) throw new InputError(`A ${shape} has no lengths. Leave them out: its radius is its size.`);
    return Array(dim).fill(2 * radius);
  }
  if (!lengths || new Set(lengths).size > 1)
    throw new InputError('A cylinder lies along z, and needs that one length, such as --lengths 1.');
  return [2 * radius, 2 * radius, lengths[0]];
}

/** A face that is named makes its axis no-flux, even if it is left neutral. So does `inside`, unless the user says otherwise. */
function boundaryOf(given: CheckedCampaign): Problem['domain']['boundary'] {
  const { dim, boundary, walls = {}, shape, inside } = given;
  if (boundary && boundary.length !== dim)
    throw new InputError(
      `boundary has ${boundary.length} entries, but dim is ${dim}. Give one for each axis, or one for all.`,
    );
  const named = Object.keys(walls).flatMap((key) => (key === RIM ? [] : [faceOf(facesNamed(key)[0]).axis]));
  const clash = named.find((axis) => boundary?.[axis] === 'periodic');
  if (clash !== undefined)
    throw new InputError(
      `walls names a face of ${AXIS_NAMES[clash]}, and boundary makes that axis periodic. Leave boundary out, or make the axis no-flux there.`,
    );
  const closed = [...named, ...roundAxes({ domain: { dim, lengths: [], shape } })];
  const ends = Array.from({ length: dim }, (_, axis) =>
    closed.includes(axis) ? 'no-flux' : (boundary?.[axis] ?? (inside ? 'no-flux' : 'periodic')),
  );
  return ends.includes('no-flux') ? ends : undefined;
}

/** Short of what its walls do. */
export function readBox(given: CheckedCampaign): Problem['domain'] {
  const { dim, cell, shape, radius } = given;
  if (shape && given.inside !== undefined)
    throw new InputError('inside takes the place of shape. Leave out one of the two.');
  if (!shape && radius !== undefined)
    throw new InputError('radius belongs to a shape. Give shape disc, ball or cylinder, or leave radius out.');
  const lengths = shape ? sidesOfShape(given) : (given.lengths ?? Array<number>(dim).fill(1));
  if (lengths.length !== dim)
    throw new InputError(
      `lengths has ${lengths.length} sides, but dim is ${dim}. Give one length for each axis, or one for all.`,
    );
  const boundary = boundaryOf(given);
  const box = cell && cell !== 'fixed' ? { lengths: [], cell } : { lengths };
  return { dim, ...box, ...(boundary && { boundary }), ...(shape && { shape }) };
}

/** The axes of the key `sweep`. */
export function domainAxes(problem: Problem, { sweep = {} }: CheckedCampaign): SweepAxis[] {
  return Object.entries(sweep).map(([name, values]) => {
    if (Object.hasOwn(numbersOf(problem), name))
      throw new InputError(
        `${name} is a parameter or a mean here, so it cannot name a side too. Give that a list or a range where it is set, or rename it.`,
      );
    const isRoundSide = roundAxes(problem).some((axis) => name === 'L' || name === `L${AXIS_NAMES[axis]}`);
    if (domainValue(problem, name) === undefined || isRoundSide)
      throw new InputError(
        `${JSON.stringify(name)} cannot be swept here. Name a side of a fixed box (Lx, Ly, Lz, or L for all), a shape's radius, or a contactAngle that a wall has.`,
      );
    if (!name.startsWith('contactAngle') && values.some((value) => !(value >= 1e-9 && value <= 1e9)))
      throw new InputError(`${name} must lie between 1e-9 and 1e9. Give positive lengths.`);
    return { name, values: ascending(values) };
  });
}
