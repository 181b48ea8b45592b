// The common tangent under the means. A simplex of known points holds up a plane, the minima below that plane join
// the points, and the simplex method finds the next plane.

import { inverse, Matrix } from 'ml-matrix';
import { distanceIn, minimaFrom } from './minima.ts';
import { drawnIn, type Surveyed, startsIn } from './region.ts';
import { type Levels, lessened, moved, type Surface } from './surface.ts';

const MOST_ROUNDS = 60;
/** Of the depth of the first minimum under the plane. */
const SETTLED = 1e-9;
const FIRST_SIMPLEX = 1e-3;

export interface Coexistence {
  /** The surface less the tangent's slope, and its minima, lowest first. Those that are metastable count. */
  tilted: Surface;
  tilt: Levels;
  phases: Levels[];
}

class Simplex {
  private corners: Levels[];

  constructor(
    private readonly surface: Surface,
    private readonly region: Surveyed,
    private readonly held: readonly number[],
  ) {
    const { origin, reach } = region;
    const ahead = held.map((at) => moved(origin, at, FIRST_SIMPLEX * reach[at]));
    const behind = origin.map((level, at) => level - (held.includes(at) ? FIRST_SIMPLEX * reach[at] : 0));
    this.corners = [...ahead, behind].map((corner) => drawnIn(surface, origin, corner));
  }

  get points(): readonly Levels[] {
    return this.corners;
  }

  private placeOf(point: Levels): number[] {
    const { origin, reach } = this.region;
    return [1, ...this.held.map((at) => (point[at] - origin[at]) / reach[at])];
  }

  /** Takes in each point that is more than `slack` under its plane. Nothing once it is too thin to hold one. */
  lowerOnto(points: readonly Levels[], slack: number): { height: number; tilt: number[] } | undefined {
    const { surface, region, held } = this;
    for (let pivots = 0; ; pivots++) {
      const places = new Matrix(this.corners.map((corner) => this.placeOf(corner)));
      const weights = inverse(places, true);
      const plane = weights.mmul(Matrix.columnVector(this.corners.map((each) => surface.value(each)))).to1DArray();
      if (!plane.every(Number.isFinite)) return undefined;
      const depths = points.map((point) =>
        this.placeOf(point).reduce((sum, each, at) => sum + each * plane[at], -surface.value(point)),
      );
      const deepest = Math.max(...depths);
      if (!(deepest > slack) || pivots > 8 * plane.length) {
        const tilt = region.reach.map((each, at) => (held.includes(at) ? plane[held.indexOf(at) + 1] / each : 0));
        return { height: plane[0], tilt };
      }
      const entering = points[depths.indexOf(deepest)];
      const parts = Matrix.rowVector(this.placeOf(entering)).mmul(weights).to1DArray();
      const ratios = parts.map((part, at) => (part > 1e-11 ? weights.get(0, at) / part : Number.POSITIVE_INFINITY));
      this.corners = this.corners.with(ratios.indexOf(Math.min(...ratios)), entering);
    }
  }
}

/** The `held` fields keep their means, which are the origin's. There are no phases if every descent escapes. */
export function coexistence(surface: Surface, region: Surveyed, held: readonly number[]): Coexistence {
  const { origin } = region;
  const starts = startsIn(surface, region);
  const under = (tilt: Levels, from: readonly Levels[]): Coexistence => {
    const tilted = lessened(surface, origin, tilt);
    return { tilted, tilt, phases: minimaFrom(tilted, region, from) };
  };
  const { slope } = surface.derivatives(origin);
  let found = under(
    slope.map((each, at) => (held.includes(at) ? each : 0)),
    starts,
  );
  const [lowest] = found.phases;
  if (!lowest || held.length === 0 || distanceIn(region, origin, lowest) < 1e-9) return found;
  const height = surface.value(origin);
  const slack = SETTLED * Math.abs(height - found.tilted.value(lowest)) + 1e-14 * Math.abs(height);
  const [simplex, points] = [new Simplex(surface, region, held), [...found.phases]];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const plane = simplex.lowerOnto(points, slack / 2);
    if (!plane) break;
    const isSettled = ({ tilted, phases }: Coexistence): boolean =>
      phases.every((phase) => tilted.value(phase) > plane.height - slack);
    let next = under(plane.tilt, [...found.phases, ...simplex.points]);
    if (isSettled(next)) next = under(plane.tilt, [...next.phases, ...starts]);
    if (next.phases.length === 0) break;
    found = next;
    if (isSettled(found)) break;
    points.push(...found.phases);
  }
  return found;
}
