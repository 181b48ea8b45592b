import { wrap } from '../../field/indexing.ts';
import { interfaceLevel, rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import type { Network } from '../../model/network.ts';
import { type Problem, wallsOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import type { Topology } from '../../model/topology.ts';
import type { Engine } from '../../ritz/engines/engine.ts';
import { coordinatesAlong, movedAlong, sobolPoints } from '../../ritz/points.ts';

// Where a network's pattern lies, and whether it is one ball, from scattered samples. All is in the reduced variable.

const POINTS = 2 ** 15;
/** The share of a ball's samples that may lie outside the round one of its volume. */
const MOST_ASTRAY = 0.15;

export interface Layout {
  /** The sign of the lesser phase, its share of the box, and its centre in box periods. */
  inside: number;
  share: number;
  centre: number[];
  isBall: boolean;
  /** Of the interface, from the slopes across it. */
  area: number;
}

export async function layoutOfPattern(
  engine: Engine,
  problem: Problem,
  { architecture, weights }: Network,
): Promise<Layout> {
  const { dim, lengths } = problem.domain;
  const evaluator = engine.evaluator(architecture);
  const points = sobolPoints(dim, POINTS, new Random(0, 'layout'));
  const values = await evaluator.values(weights, points);
  const level = interfaceLevel(values);
  const inside = 2 * values.filter((value) => value > level).length < POINTS ? 1 : -1;
  const members = [...values.keys()].filter((at) => inside * (values[at] - level) > 0);
  const [squares, slopes] = [0, 1].map(() => new Float64Array(POINTS));
  const centre: number[] = [];
  for (const [axis, length] of lengths.entries()) {
    const coordinates = coordinatesAlong(points, dim, axis);
    const meanOver = (of: (coordinate: number) => number): number =>
      members.reduce((sum, at) => sum + of(coordinates[at]), 0) / members.length;
    const isWalled = wallsOf(problem)?.[axis];
    const angle = Math.atan2(
      meanOver((at) => Math.sin(2 * Math.PI * at)),
      meanOver((at) => Math.cos(2 * Math.PI * at)),
    );
    // Between walls, a ball that is not well clear of them is centred on one.
    const middle = isWalled
      ? Math.round(2 * (0.5 + 3 * (meanOver((at) => at) - 0.5))) / 2
      : wrap(angle / (2 * Math.PI), 1);
    centre.push(Math.min(1, Math.max(0, middle || 0)));
    const step = reduce(problem).width / 8;
    const ahead = await evaluator.values(
      weights,
      movedAlong(points, dim, axis, (at) => at + step / length),
    );
    for (let at = 0; at < POINTS; at++) {
      const offset = coordinates[at] - centre[axis];
      squares[at] += (length * (isWalled ? offset : offset - Math.round(offset))) ** 2;
      slopes[at] += ((ahead[at] - values[at]) / step) ** 2;
    }
  }
  const edge = squares.toSorted()[members.length];
  const room = Math.min(
    ...lengths.map((length, axis) => (wallsOf(problem)?.[axis] && centre[axis] !== 0.5 ? length : length / 2)),
  );
  const isBall = edge < room ** 2 && members.filter((at) => squares[at] > edge).length <= MOST_ASTRAY * members.length;
  // By the coarea formula, over the levels in the middle half of the field's range.
  const { min, max } = rangeOf(values);
  const band = (max - min) / 4;
  const across = slopes.reduce(
    (sum, square, at) => sum + (Math.abs(values[at] - level) < band ? Math.sqrt(square) : 0),
    0,
  );
  return {
    inside,
    share: members.length / POINTS,
    centre,
    isBall,
    area: (volumeOf(problem) * across) / (POINTS * 2 * band) || 0,
  };
}

/** With no grid to follow its pieces on, a pattern is told only as a ball or as something else. */
export function topologyOfLayout({ inside, share, isBall, area }: Layout, dim: number): Topology {
  const phases = [-1, 1].map((sign) => ({
    sign,
    volumeFraction: sign === inside ? share : 1 - share,
    ranks: isBall ? [sign === inside ? 0 : dim] : [],
    eulerCharacteristic: 0,
  }));
  return {
    ...{ morphology: isBall ? 'droplet' : 'mixed', enclosed: isBall ? inside : 0, count: Number(isBall) },
    ...{ normal: [], axis: [], secondAxis: [], area, eulerCharacteristic: isBall && dim % 2 === 1 ? 2 : 0, phases },
  };
}
