// The well of a regular solution, f(c) = a·c ln c + b·(1 − c) ln(1 − c) + χ·c(1 − c), and its two phases.

import { findRoot } from '../model/find-root.ts';
import type { ScaledWell } from './well.ts';

/** Beyond this, a phase is so pure that the logarithm bends faster than a grid can follow. */
export const MAX_STIFFNESS = 1000;
/** Each logarithm is true down to this share of its value in the nearer phase. */
export const FLOOR_SHARE = 1e-3;
/** Phases this near each other, as a share of their distance from 0 or 1, lose more to rounding in the logarithms than to a series. */
const NEAR_CRITICAL = 0.01;
/** Phases purer than e to the minus this are all taken as that pure. */
const LOGIT_REACH = 36;

class Mixture {
  constructor(
    readonly a: number,
    readonly b: number,
    readonly chi: number,
  ) {}

  value(c: number): number {
    return this.a * c * Math.log(c) + this.b * (1 - c) * Math.log(1 - c) + this.chi * c * (1 - c);
  }

  slope(c: number): number {
    return this.a * (Math.log(c) + 1) - this.b * (Math.log(1 - c) + 1) + this.chi * (1 - 2 * c);
  }

  curvature(c: number): number {
    return this.a / c + this.b / (1 - c) - 2 * this.chi;
  }

  /** Taylor's coefficients about c, from the second power on. */
  series(c: number): number[] {
    const higher = [3, 4, 5, 6].map(
      (n) => ((-1) ** n * this.a * c ** (1 - n) + this.b * (1 - c) ** (1 - n)) / (n * (n - 1)),
    );
    return [this.curvature(c) / 2, ...higher];
  }

  /** The two compositions that share a tangent, if there are two. */
  binodals(): [number, number] | undefined {
    const { a, b, chi } = this;
    const critical = 1 / (1 + Math.sqrt(b / a));
    if (this.curvature(critical) >= 0) return undefined;
    const middle = (2 * chi + a - b) / (4 * chi);
    const spread = Math.sqrt(middle ** 2 - a / (2 * chi));
    const spinodals = [middle - spread, middle + spread];
    const [first, second] = spinodals.map((c) => Math.log(c / (1 - c)));
    const fromLogit = (logit: number): number => 1 / (1 + Math.exp(-logit));
    const touching = (tilt: number): [number, number] => {
      const excess = (logit: number): number => this.slope(fromLogit(logit)) - tilt;
      return [fromLogit(findRoot(excess, -LOGIT_REACH, first)), fromLogit(findRoot(excess, second, LOGIT_REACH))];
    };
    const gap = (tilt: number): number => {
      const [low, high] = touching(tilt);
      return tilt * (high - low) - this.value(high) + this.value(low);
    };
    return touching(findRoot(gap, this.slope(spinodals[1]), this.slope(spinodals[0])));
  }
}

/** What `mixingWell` must choose: the scales, and the line that it measures the well from. */
type Frame = Pick<ScaledWell, 'centre' | 'half' | 'unit' | 'height' | 'slope'> & { phases: number[] };

function twoPhaseFrame(mixture: Mixture, [low, high]: number[]): Frame {
  const centre = mixture.a === mixture.b ? 0.5 : (low + high) / 2;
  const slope = (mixture.value(high) - mixture.value(low)) / (high - low);
  const height = (mixture.value(low) + mixture.value(high)) / 2;
  return {
    centre,
    half: (high - low) / 2,
    unit: 4 * (mixture.value(centre) - height),
    height,
    slope,
    phases: [low, high],
  };
}

/** Only the uniform state is steady, so any scale will do that keeps a search near it. */
function onePhaseFrame(mixture: Mixture, mass: number): Frame {
  const half = Math.min(mass, 1 - mass) / 2;
  const unit = (half ** 2 * Math.max(mixture.curvature(mass), 0.1 * (mixture.a + mixture.b))) / 2;
  return { centre: mass, half, unit, height: mixture.value(mass), slope: mixture.slope(mass), phases: [mass] };
}

export function mixingWell(a: number, b: number, chi: number, mass: number): ScaledWell {
  const mixture = new Mixture(a, b, chi);
  const [low, high] = mixture.binodals() ?? [mass, mass];
  const { phases, ...frame } =
    low < mass && mass < high ? twoPhaseFrame(mixture, [low, high]) : onePhaseFrame(mixture, mass);
  const { centre, half, unit, height, slope } = frame;
  const isEven = a === b && centre === 0.5;
  if (half < NEAR_CRITICAL * Math.min(centre, 1 - centre)) {
    const series = [mixture.value(centre) - height, mixture.slope(centre) - slope, ...mixture.series(centre)];
    const polynomial = series.map((each, power) => (each * half ** power) / unit);
    return { ...frame, well: { polynomial, entropies: [], stiffness: 2 }, isEven };
  }
  const polynomial = [chi * centre * (1 - centre) - height, half * (chi * (1 - 2 * centre) - slope), -chi * half ** 2];
  const well = {
    polynomial: polynomial.map((each) => each / unit),
    entropies: [
      { weight: a / unit, at: centre, slope: half, floor: FLOOR_SHARE * Math.min(...phases) },
      { weight: b / unit, at: 1 - centre, slope: -half, floor: FLOOR_SHARE * (1 - Math.max(...phases)) },
    ],
    stiffness: Math.max(2, ...phases.map((c) => (mixture.curvature(c) * half ** 2) / unit)),
  };
  return { ...frame, well, isEven };
}
