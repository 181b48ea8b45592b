import type { Problem } from './problem.ts';
import { AXIS_NAMES, MAX_GRID_DIM } from './problem.ts';
import { pick } from './section.ts';
import { describeTopology, listed } from './shape-names.ts';
import type { Topology } from './topology.ts';

// Names for states in more than four dimensions.

function patternOn(count: number, topology: Topology, names: readonly [string, string]): string {
  const { morphology, phases, enclosed, isElongated, walls } = topology;
  const inner = phases.find(({ sign }) => sign === enclosed);
  const isRound = count > 1 && inner?.ranks.every((rank) => rank === 0);
  if (count > MAX_GRID_DIM && !isRound) return `pattern on ${count} axes`;
  if (!walls && isRound && !isElongated)
    return topology.count === 1 ? `${count}-ball` : `${topology.count} ${count}-balls`;
  if (!walls && count === 1) return topology.count === 1 ? 'slab' : `${topology.count} slabs`;
  const own = describeTopology({ ...topology, morphology: isRound ? 'droplet' : morphology }, names);
  return `(${enclosed ? own.slice(0, own.lastIndexOf(',')) : own}) in ${count}D`;
}

/** Such as "3-ball times a 4-torus, phase -1". It says which axes only where the box's are not all alike. */
export function describeSection(
  { dim, lengths, boundary }: Problem,
  topology: Topology,
  names: readonly [string, string],
): string {
  const { varies = [], enclosed } = topology;
  if (varies.length === 0) return 'uniform';
  const others = [...lengths.keys()].filter((axis) => !varies.includes(axis));
  const areAlike = lengths.every((length, axis) => length === lengths[0] && boundary?.[axis] === boundary?.[0]);
  const where = areAlike || varies.length === dim ? '' : ` on ${listed(pick(AXIS_NAMES, varies))}`;
  const rest =
    others.length === 0
      ? ''
      : ` times a ${others.length}-${others.some((axis) => boundary?.[axis] === 'no-flux') ? 'box' : 'torus'}`;
  return `${patternOn(varies.length, topology, names)}${where}${rest}${enclosed ? `, ${names[Number(enclosed > 0)]}` : ''}`;
}
