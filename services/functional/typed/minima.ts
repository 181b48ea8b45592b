// The local minima of a surface, by Newton's method from many starts.

import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { type Levels, moved, type Surface } from './surface.ts';

/** Where a search looks. A field moves on the scale of its `reach`, and not at all if that is 0. */
export interface Region {
  origin: Levels;
  reach: Levels;
}

const MOST_STEPS = 100;
/** These five are in reaches. Short steps keep a descent from leaping over a ridge. */
const STRIDE = 0.2;
const NEAR = 10;
const ESCAPED = 1e9;
const SAME = 5e-3;
const EDGE = 1e-6;
/** Values cannot judge a step this short, and three of Newton's leave only rounding. */
const FINISHING = { step: 1e-6, count: 3 };
/** Added to each curvature, as a share of it, so that a valley with a level floor counts as a minimum. */
const LEAST_SHIFT = 1e-8;

export function distanceIn({ reach }: Pick<Region, 'reach'>, from: Levels, to: Levels): number {
  return Math.max(...reach.map((each, at) => (each ? Math.abs(to[at] - from[at]) / each : 0)));
}

/** Whether the domain ends so near that no grid could follow a field there. */
export function isAtEdge(surface: Surface, { reach }: Region, levels: Levels): boolean {
  return reach.some((each, at) =>
    [-EDGE, EDGE].some((by) => !Number.isFinite(surface.value(moved(levels, at, by * each)))),
  );
}

/** Downhill, even where the surface is not convex. Nothing if it has no finite derivatives. */
function newtonStep(
  surface: Surface,
  { reach }: Region,
  at: Levels,
): { step: number[]; isConvex: boolean } | undefined {
  const { slope, curvature } = surface.derivatives(at);
  const force = slope.map((each, i) => (reach[i] ? -each * reach[i] : 0));
  const scaled = curvature.map((row, i) =>
    row.map((each, j) => (reach[i] && reach[j] ? each * (reach[i] * reach[j]) : 0)),
  );
  const sizes = scaled.map((row, i) => Math.max(Math.abs(force[i]), ...row.map(Math.abs)));
  const largest = Math.max(...sizes) || 1;
  if (!Number.isFinite(sizes.reduce((sum, each) => sum + each))) return undefined;
  for (let shift = LEAST_SHIFT; ; shift = Math.max(4 * shift, 0.02)) {
    const shifted = scaled.map((row, i) => row.with(i, row[i] + shift * Math.max(sizes[i], 1e-4 * largest)));
    const factors = new CholeskyDecomposition(shifted);
    if (!factors.isPositiveDefinite()) continue;
    const step = factors.solve(Matrix.columnVector(force)).to1DArray();
    return { step: step.map((each, i) => each * reach[i]), isConvex: shift === LEAST_SHIFT };
  }
}

export interface Descent {
  levels: Levels;
  end: 'minimum' | 'known' | 'saddle' | 'escaped';
}

/** It stops early beside a minimum that is `known`. */
export function descend(surface: Surface, region: Region, start: Levels, known: readonly Levels[] = []): Descent {
  let [levels, value, finishing] = [start, surface.value(start), 0];
  for (let steps = 0; ; steps++) {
    if (known.some((other) => distanceIn(region, other, levels) <= SAME)) return { levels, end: 'known' };
    const [newton, away] = [newtonStep(surface, region, levels), distanceIn(region, region.origin, levels)];
    if (away > ESCAPED) return { levels, end: 'escaped' };
    if (!newton) return { levels, end: 'saddle' };
    const stepped = (share: number): number[] => levels.map((level, at) => level + share * newton.step[at]);
    const length = distanceIn(region, levels, stepped(1));
    let share = Math.min(1, ((away > NEAR ? 1 : STRIDE) * Math.max(1, away)) / length);
    const isFinishing = length < FINISHING.step && Number.isFinite(surface.value(stepped(1)));
    while (!isFinishing && share * length > 1e-15 && !(surface.value(stepped(share)) < value)) share /= 2;
    if (steps === MOST_STEPS) return { levels, end: newton.isConvex && away < NEAR ? 'minimum' : 'escaped' };
    if (!(share * length > 1e-15) || (isFinishing && ++finishing > FINISHING.count)) {
      if (newton.isConvex || isAtEdge(surface, region, levels)) return { levels, end: 'minimum' };
      // A long step that gains nothing has met a kink, or far out, rounding.
      return { levels, end: away > NEAR ? 'escaped' : length > FINISHING.step ? 'minimum' : 'saddle' };
    }
    levels = stepped(share);
    value = surface.value(levels);
  }
}

/** Distinct, and lowest first. */
export function minimaFrom(surface: Surface, region: Region, starts: readonly Levels[]): Levels[] {
  const found: Levels[] = [];
  for (const start of starts) {
    const { levels, end } = descend(surface, region, start, found);
    if (end === 'minimum') found.push(levels);
  }
  const values = new Map(found.map((levels) => [levels, surface.value(levels)]));
  return found.sort((a, b) => Number(values.get(a)) - Number(values.get(b)));
}
