// The energy density of uniform fields, as a function of their values. All is in the user's units.

import { gradientOf } from '../../formula/differentiate.ts';
import { fragileOperandOf } from '../../formula/guard.ts';
import { type Node, nodesUnder } from '../../formula/node.ts';
import { evaluator } from '../../formula/point.ts';
import type { Source } from './source.ts';

/** A value for each field. */
export type Levels = readonly number[];

export interface Surface {
  /** Infinity outside the domain. */
  value(levels: Levels): number;
  derivatives(levels: Levels): { slope: number[]; curvature: number[][] };
}

/** Points that are evenly spread along every axis, if `count` is prime. */
export function spreadPositions(lengths: readonly number[], count: number): number[][] {
  return Array.from({ length: count }, (_, at) =>
    lengths.map((length, axis) => (length * (((at * [1, 5, 11, 17][axis % 4]) % count) + 0.5)) / count),
  );
}

export class UniformEnergy {
  /** For each field, whether the density is linear in it, or at most quadratic. */
  readonly isFlat: boolean[];
  readonly isQuadratic: boolean[];
  private readonly valuesAt: ReturnType<typeof evaluator>;
  private readonly derivativesAt: ReturnType<typeof evaluator>;
  private readonly fragileCount: number;

  constructor(
    source: Source,
    readonly bulk: Node,
    private readonly count: number,
  ) {
    const { graph, density } = source;
    const slope = gradientOf(graph, bulk, count);
    const curvature = slope.map((each) => gradientOf(graph, each, count));
    const fragile = nodesUnder([density]).filter(fragileOperandOf);
    const divisors = fragile.flatMap((node) => (node.kind === 'power' && node.exponent < 0 ? [node.operand] : []));
    this.isFlat = slope.map((each) => !each.roles.has('field'));
    this.isQuadratic = curvature.map((row, at) => !nodesUnder([row[at]]).includes(graph.variable('field', at)));
    this.fragileCount = fragile.length;
    this.valuesAt = evaluator([bulk, ...fragile, ...divisors]);
    this.derivativesAt = evaluator([
      ...slope,
      ...curvature.flatMap((row, i) => row.map((each, j) => (j < i ? curvature[j][i] : each))),
    ]);
  }

  /** The mean over these positions. Its domain is where every divisor has the sign that it has at `home`. */
  surface(positions: readonly number[][], home: Levels): Surface {
    const { count, fragileCount, valuesAt, derivativesAt } = this;
    const atHome = positions.map((position) => valuesAt({ field: home, position }));
    return {
      value(field) {
        let sum = 0;
        for (const [place, position] of positions.entries()) {
          const values = valuesAt({ field, position });
          for (let at = 0; at < values.length; at++)
            if (!(at <= fragileCount ? Number.isFinite(values[at]) : values[at] * atHome[place][at] > 0))
              return Number.POSITIVE_INFINITY;
          sum += values[0];
        }
        return sum / positions.length;
      },
      derivatives(field) {
        const [sums, ...others] = positions.map((position) => derivativesAt({ field, position }));
        for (const other of others) for (let at = 0; at < sums.length; at++) sums[at] += other[at];
        const means = others.length > 0 ? sums.map((sum) => sum / positions.length) : sums;
        return {
          slope: means.slice(0, count),
          curvature: field.map((_, row) => means.slice((row + 1) * count, (row + 2) * count)),
        };
      },
    };
  }
}

/** Less a plane with the slopes `tilt`, and less a bowl with the curvatures `bend`. Both are 0 at `about`. */
export function lessened(surface: Surface, about: Levels, tilt: Levels, bend: Levels = about.map(() => 0)): Surface {
  return {
    value: (levels) =>
      levels.reduce((sum, level, at) => {
        const offset = level - about[at];
        return sum - offset * (tilt[at] + (bend[at] * offset) / 2);
      }, surface.value(levels)),
    derivatives(levels) {
      const { slope, curvature } = surface.derivatives(levels);
      for (const [at, level] of levels.entries()) {
        slope[at] -= tilt[at] + bend[at] * (level - about[at]);
        curvature[at][at] -= bend[at];
      }
      return { slope, curvature };
    },
  };
}

export function isRegularAt(surface: Surface, levels: Levels): boolean {
  const { slope, curvature } = surface.derivatives(levels);
  return [surface.value(levels), ...slope, ...curvature.flat()].every(Number.isFinite);
}

export function between(from: Levels, to: Levels, share: number): number[] {
  return from.map((level, at) => level + share * (to[at] - level));
}

export function moved(levels: Levels, field: number, by: number): number[] {
  return levels.map((level, at) => (at === field ? level + by : level));
}

export function quadraticForm(matrix: readonly Levels[], vector: Levels): number {
  return matrix.reduce((sum, row, i) => sum + vector[i] * row.reduce((dot, each, j) => dot + each * vector[j], 0), 0);
}
