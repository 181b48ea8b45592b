// A pattern of many periods is an elastic solid. Its softest modes are d·∇u, for a displacement d that varies slowly,
// and one of wave number q costs about modulus·q². A preconditioner that knows this needs no more steps in a large box
// than in a small one.

import { reduce } from '../functional/reduced.ts';
import { type Problem, periodsOf, product } from '../model/problem.ts';
import { longWaveKernels } from '../native/long-waves.ts';
import { allocate, dot, type Vector } from '../native/vectors.ts';
import { type Grid, type LongWaves, longWavesOf } from './long-waves.ts';

/** Of the leading wave, along the longest side. With fewer, no mode is much softer than the rest. */
const LEAST_PERIODS = 2.5;
/** Of the leading wave's number. A displacement as short as the pattern would beat with it, and be far from soft. */
const REACH = { most: 0.8, least: 0.5 };
/** Between those, so many periods of the box: their 15 waves fill whole vectors, and more gain less than they cost. */
const REACHED_PERIODS = 7.9;
/** Of the stiffness of layers against squeezing. Like the next two, it was fitted to counts of steps. */
const MODULUS_SHARE = 0.3;
/** From the slopes' weighted mean square to their plain one, for a pattern that fills its box. */
const PEAKEDNESS = 1.4;
/** The slopes are taken again once the pattern has moved by this share of a radian of the shortest displacement. */
const STALE = 0.01;
/** A pattern is watched at samples this far apart, which shares no factor with a fast grid's sides. */
const PROBE_STRIDE = 31;
/** A pattern fainter than this has no slopes but those of rounding. */
const LEAST_SPREAD = 1e-4;

export interface ElasticTables {
  reach: number;
  modulus: number;
  /** The squared number of the box's longest wave. */
  longest: number;
  /** For a displacement along each axis. */
  waves: LongWaves[];
}

/** Nothing, unless the problem has patterns with a size of their own and its box holds several. */
export function elasticTables(problem: Problem, grid: Grid): ElasticTables | undefined {
  const { wave = 0, symbol } = reduce(problem);
  const least = (2 * Math.PI) / Math.max(...periodsOf(problem));
  if (!(wave >= LEAST_PERIODS * least)) return undefined;
  const [below, at, above] = [0.8, 1, 1.2].map((share) => symbol((share * wave) ** 2));
  const modulus = (MODULUS_SHARE * (below + above - 2 * at)) / (2 * (0.2 * wave) ** 2);
  if (!(modulus > 0)) return undefined;
  const reach = Math.min(REACH.most * wave, Math.max(REACH.least * wave, REACHED_PERIODS * least));
  return { reach, modulus, longest: least ** 2, waves: grid.shape.map((_, axis) => longWavesOf(grid, axis, reach)) };
}

/** The inverse Hessian on those modes, for the field that it last followed. */
export class Elasticity {
  private readonly kernels = longWaveKernels();
  private readonly spacings: number[];
  /** For each axis: u's change for each cell, and the compliance of each long wave. */
  private readonly slopes: Vector[];
  private readonly gains: Vector[];
  /** u when the slopes were taken, and their mean square for each axis where the pattern is. */
  private readonly probes: Vector;
  private density = 0;

  constructor(
    private readonly grid: Grid,
    private readonly tables: ElasticTables,
  ) {
    const { shape, lengths } = grid;
    this.spacings = shape.map((side, axis) => lengths[axis] / side);
    this.slopes = shape.map(() => allocate(product(shape)));
    this.gains = tables.waves.map(({ squares }) => allocate(squares.length));
    this.probes = new Float64Array(Math.ceil(product(shape) / PROBE_STRIDE));
  }

  /**
   * For a step downhill. Far from rest a long move would not stay linear, so the residual stiffens every wave. The
   * pattern as a whole is not moved, since only the grid pulls it.
   */
  followDescent(u: Vector, gradient: Vector): void {
    if (this.hasMoved(u)) this.takeSlopes(u);
    this.setGains(Math.sqrt(dot(gradient, gradient) / u.length));
    for (const gains of this.gains) gains[0] = 0;
  }

  /** For the Hessian at u. A shift counts as one of the longest waves. */
  followRest(u: Vector): void {
    this.takeSlopes(u);
    this.setGains(0);
  }

  /** Adds to `out` the displacement that `force` brings about. */
  addResponse(force: Vector, out: Vector): void {
    const { grid, tables, gains, slopes } = this;
    for (let axis = 0; axis < slopes.length; axis++)
      this.kernels.addLongWavesRoughly(grid.shape, tables.waves[axis].rows, gains[axis], slopes[axis], force, out);
  }

  private hasMoved(u: Vector): boolean {
    const { probes } = this;
    let squares = 0;
    for (let at = 0; at < probes.length; at++) squares += (u[at * PROBE_STRIDE] - probes[at]) ** 2;
    return squares / probes.length > (STALE / this.tables.reach) ** 2 * this.density;
  }

  private takeSlopes(u: Vector): void {
    const { probes, slopes, spacings } = this;
    const { shape, walls } = this.grid;
    for (let axis = 0; axis < shape.length; axis++)
      this.kernels.slope(u, slopes[axis], shape[axis], product(shape.slice(axis + 1)), walls?.[axis] ? 1 : 0);
    let squares = 0;
    let fourths = 0;
    for (let at = 0; at < probes.length; at++) {
      probes[at] = u[at * PROBE_STRIDE];
      let square = 0;
      for (let axis = 0; axis < shape.length; axis++) square += (slopes[axis][at * PROBE_STRIDE] / spacings[axis]) ** 2;
      squares += square;
      fourths += square * square;
    }
    this.density = squares > 0 ? fourths / squares / (PEAKEDNESS * shape.length) : 0;
  }

  private setGains(stiffening: number): void {
    const { reach, modulus, longest, waves } = this.tables;
    const atReach = 1 / (modulus * reach ** 2 + stiffening);
    const hasPattern = this.density > (LEAST_SPREAD * reach) ** 2;
    for (let axis = 0; axis < waves.length; axis++) {
      const [gains, { squares }] = [this.gains[axis], waves[axis]];
      const scale = hasPattern ? 1 / (this.density * this.spacings[axis] ** 2) : 0;
      for (let at = 0; at < gains.length; at++)
        gains[at] = scale * Math.max(0, 1 / (modulus * Math.max(longest, squares[at]) + stiffening) - atReach);
    }
  }
}
