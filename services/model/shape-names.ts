// Plain names for topologies.

import { AXIS_NAMES } from './problem.ts';
import type { Phase, Topology } from './topology.ts';

type PhaseNames = readonly [low: string, high: string];

const FRACTIONS = ['', 'half', 'quarter', 'eighth', 'sixteenth'];

/** Volume fractions that differ by less than this are equal, as far as a grid can tell. */
const EQUAL_VOLUMES = 0.005;

/** Nothing if they fill the box equally. */
export function lesserPhase([low, high]: readonly Phase[]): Phase | undefined {
  if (Math.abs(low.volumeFraction - high.volumeFraction) < EQUAL_VOLUMES) return undefined;
  return low.volumeFraction < high.volumeFraction ? low : high;
}

/** Of one axis: 0 for neither wall, 1 for the low one, 2 for the high one and 3 for both. */
export function wallsTouched(contact: number, axis: number): number {
  return (contact >> (2 * axis)) & 3;
}

function counted(count: number, noun: string): string {
  return count === 1 ? noun : `${count} ${noun}s`;
}

function direction(vector: readonly number[]): string {
  return `[${vector.join(' ')}]`;
}

export function listed(items: readonly string[]): string {
  return items.length <= 1 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

export function along({ axis, secondAxis }: Topology): string {
  return `along ${[axis, secondAxis]
    .filter((vector) => vector.length > 0)
    .map(direction)
    .join(' and ')}`;
}

/** Without its walls or its phase. */
function patternName(topology: Topology): string {
  const { count, normal, eulerCharacteristic, walls } = topology;
  switch (topology.morphology) {
    case 'uniform':
      return 'uniform';
    case 'lamellar':
      if (normal.length === 1) return counted(count, 'layer');
      return `${counted(count, normal.length === 2 ? 'stripe' : 'slab')} normal to ${direction(normal)}`;
    case 'droplet':
      if (topology.isElongated) return count === 1 ? 'elongated domain' : `${count} domains, some elongated`;
      return counted(count, 'droplet');
    case 'tubular':
      return `${counted(count, 'tube')} ${along(topology)}`;
    case 'perforated':
      return `${counted(count, 'perforated layer')} normal to ${direction(normal)}`;
    case 'bicontinuous': {
      const genus = `, genus ${count - eulerCharacteristic / 2}${count > 1 ? ' in all' : ''}${walls ? ' when mirrored' : ''}`;
      return counted(count, 'bicontinuous network') + (eulerCharacteristic === 0 ? '' : genus);
    }
    case 'mixed':
      if (!topology.hasJunctions) return `mixed, ${count} pieces`;
      return `${count} ${topology.axis.length > 0 ? `columns ${along(topology)}` : 'domains'} touching at corners`;
  }
}

/** The axes on which a piece touches this many of the two walls. */
function axesTouching(contact: number, count: number): string[] {
  return AXIS_NAMES.filter((_, axis) => [0, 1, 1, 2][wallsTouched(contact, axis)] === count);
}

/** Such as "in a corner" or "on y walls", for pieces that the walls of these axes cut. */
function place(axes: readonly string[], dim: number, isOne: boolean): string {
  if (axes.length === dim) return isOne ? 'in a corner' : 'in corners';
  const noun = `${axes.join('')} ${axes.length === 1 ? 'wall' : 'edge'}`;
  return isOne ? `on ${noun.startsWith('x') ? 'an' : 'a'} ${noun}` : `on ${noun}s`;
}

/** Droplets or tubes, by the share of each that the walls leave in the box. */
function cutPiecesName(topology: Topology, contacts: readonly number[], dim: number): string {
  const isTube = topology.morphology === 'tubular';
  const cuts = contacts
    .map((contact) => axesTouching(contact, 1).join(''))
    .sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const groups = [...new Set(cuts)].map((axes) => {
    const count = cuts.filter((each) => each === axes).length;
    const number = count === 1 && cuts.length > 1 ? '1 ' : '';
    if (!axes) return number + counted(count, isTube ? 'tube' : 'droplet');
    const noun = `${FRACTIONS[axes.length]} ${isTube ? 'tube' : dim === 2 ? 'disc' : 'ball'}`;
    return `${number}${counted(count, noun)} ${place([...axes], dim, count === 1)}`;
  });
  const pieces = listed(groups) + (isTube ? ` ${along(topology)}` : '');
  const spanned = new Set(contacts.flatMap((contact) => axesTouching(contact, 2)));
  if (spanned.size > 0) return `${pieces}, from wall to wall in ${listed([...spanned].sort())}`;
  return cuts.some(Boolean) ? pieces : `${pieces} clear of the walls`;
}

function layersBetweenWallsName({ count, phases }: Topology, axis: number, names: PhaseNames): string {
  const walls = `the ${AXIS_NAMES[axis]} walls`;
  const outer = phases.findIndex(({ contacts = [] }) => contacts.some((contact) => wallsTouched(contact, axis) > 0));
  const ends = count % 2 === 0 ? `${names[outer]} on both` : 'a phase on each';
  return `${count === 1 ? 'one interface' : `${count} interfaces`} parallel to ${walls}, ${ends}`;
}

function nameBetweenWalls(topology: Topology, walls: readonly boolean[], names: PhaseNames): string {
  const { morphology, enclosed, normal, phases } = topology;
  const across = normal.findIndex((entry, axis) => entry !== 0 && walls[axis]);
  if (morphology === 'lamellar' && across >= 0) return layersBetweenWallsName(topology, across, names);
  // The enclosed phase, or else the lesser one. With no such phase, the name speaks of both.
  const sign = enclosed || (topology.hasJunctions ? undefined : lesserPhase(phases)?.sign);
  const contacts = phases.flatMap((phase) => (!sign || phase.sign === sign ? (phase.contacts ?? []) : []));
  if ((morphology === 'droplet' && !topology.isElongated) || morphology === 'tubular')
    return cutPiecesName(topology, contacts, walls.length);
  const all = contacts.reduce((bits, contact) => bits | contact, 0);
  const [one, both] = [1, 2].map((count) => axesTouching(all, count));
  const touched = [...one.map((axis) => `one ${axis} wall`), ...(both.length > 0 ? [`the ${listed(both)} walls`] : [])];
  const whose = morphology === 'lamellar' || enclosed || !sign ? '' : `${names[Number(sign > 0)]} `;
  return `${patternName(topology)}, ${whose}${touched.length > 0 ? `meeting ${listed(touched)}` : 'clear of the walls'}`;
}

/** A plain name, such as "tube along [0 0 1], phase -1" or "quarter disc in a corner, c-rich". */
export function describeTopology(topology: Topology, names: PhaseNames): string {
  const { walls, enclosed } = topology;
  const name = walls ? nameBetweenWalls(topology, walls, names) : patternName(topology);
  return enclosed ? `${name}, ${names[Number(enclosed > 0)]}` : name;
}

/** A problem's first state of a shape bears its plain name, and the later ones a number too. */
export function stateName(shape: string, variant: number): string {
  return variant === 1 ? shape : `${shape} #${variant}`;
}
