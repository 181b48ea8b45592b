import { AXIS_NAMES, MAX_GRID_DIM, type Problem } from './problem.ts';
import { pick } from './section.ts';
import { describeTopology, listed } from './shape-names.ts';
import type { Topology } from './topology.ts';

// Names for states in more than four dimensions.

/** The section's own axes are named x, y, z and w, as in "xy edge", whichever of the box's they are. */
function inAxesOfBox(name: string, varies: readonly number[]): string {
  return name.replace(/\b[xyzw]+\b/g, (letters) =>
    [...letters].map((letter) => AXIS_NAMES[varies[AXIS_NAMES.indexOf(letter)]]).join(''),
  );
}

function patternOn(varies: readonly number[], topology: Topology, names: readonly [string, string]): string {
  const count = varies.length;
  const { morphology, phases, enclosed, isElongated, walls } = topology;
  const inner = phases.find(({ sign }) => sign === enclosed);
  const isRound = count > 1 && inner?.ranks.every((rank) => rank === 0);
  if (count > MAX_GRID_DIM && !isRound) return `pattern on ${count} axes`;
  if (!walls && isRound && !isElongated)
    return topology.count === 1 ? `${count}-ball` : `${topology.count} ${count}-balls`;
  if (!walls && count === 1) return topology.count === 1 ? 'slab' : `${topology.count} slabs`;
  const own = inAxesOfBox(
    describeTopology({ ...topology, morphology: isRound ? 'droplet' : morphology }, names),
    varies,
  );
  return `(${enclosed ? own.slice(0, own.lastIndexOf(',')) : own}) in ${count}D`;
}

/** Such as "3-ball times a 4-torus, phase -1". It says which axes only where the box's are not all alike. */
export function describeSection(
  { domain: { dim, lengths, boundary } }: Problem,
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
  return `${patternOn(varies, topology, names)}${where}${rest}${enclosed ? `, ${names[Number(enclosed > 0)]}` : ''}`;
}
