import { LRUCache } from 'lru-cache';
import { type Filter, filterOf, radialSymbol } from '../field/filter.ts';
import { problemKey } from '../functional/describe.ts';
import { reduce } from '../functional/reduced.ts';
import type { Well } from '../functional/well.ts';
import { type Problem, product, wallsOf } from '../model/problem.ts';
import { type ElasticTables, elasticTables } from './elasticity.ts';

/** 3π/(4√2) inverts a flat interface's stiffness exactly; a quarter of it overshoots less on curved ones. */
export const SURFACE_GAIN = (3 * Math.PI) / (4 * Math.SQRT2) / 4;

/** The mean curvature that a crystal's waves meet. Like the weights for weak phases, it was fitted to counts of steps. */
const CRYSTAL_STIFFNESS = 0.7;

/**
 * The samples' own rounding, times the symbol, is a force that no solver can remove. On a grid whose symbol passes
 * `limit` it would exceed a tolerance, so there each wave's force counts as if its symbol were at most `counted`.
 */
export const STIFFNESS = { limit: 1e9, counted: 1e6 };

export const FLOAT32_ROUNDING = 1e-7;

/** The multipliers of one energy on one grid. They never change, so any number of solves can share them. */
export interface GridTables {
  waves: Filter;
  symbol: Float64Array;
  /** Of each wave's force in the residual. Most grids count them all in full, and have none. */
  weights?: Float64Array;
  /** At most the error of S u, for u of size 1, in a transform that is done roughly. */
  roughError: number;
  /** Made when first asked for. `surface` is only for interfaces that a gradient term holds together. */
  inverses(): { bulk: Float64Array; surface?: Float64Array };
  /** Likewise. Only a pattern of several periods has them. */
  elastic(): ElasticTables | undefined;
}

function build(problem: Problem, shape: number[], well: Well): GridTables {
  const { symbol, softness, wave = 0, isFourthOrder } = reduce(problem);
  const waves = filterOf({ shape, walls: wallsOf(problem) });
  const multiplier = (ofSymbol: (value: number) => number, ofMean: number): Float64Array =>
    radialSymbol(waves, problem.domain.lengths, (kSquared) => (kSquared ? ofSymbol(symbol(kSquared)) : ofMean));
  // The least cost of a pattern weakens the phases, until near 1 only the leading wave is left, and it is soft.
  const least = symbol(wave ** 2);
  const bulk = isFourthOrder ? CRYSTAL_STIFFNESS : well.stiffness * Math.max(0.1, 1 - least) ** 1.4;
  const surface = (value: number): number => ((1 + 2.5 * least) * SURFACE_GAIN) / Math.max(value, softness) ** 1.5;
  const shortest = shape.reduce((sum, side, axis) => sum + ((Math.PI * side) / problem.domain.lengths[axis]) ** 2, 0);
  const weight = (value: number): number => Math.min(1, STIFFNESS.counted / value);
  let made: ReturnType<GridTables['inverses']> | undefined;
  let elastic: ElasticTables | undefined;
  return {
    waves,
    symbol: multiplier((value) => value, 0),
    weights: symbol(shortest) > STIFFNESS.limit ? multiplier(weight, 0) : undefined,
    roughError: FLOAT32_ROUNDING * Math.max(1, symbol(shortest)),
    inverses: () =>
      (made ??= {
        bulk: multiplier((value) => 1 / (Math.max(0, value - least) + bulk), 0),
        surface: isFourthOrder ? undefined : multiplier(surface, surface(0)),
      }),
    elastic: () =>
      (elastic ??= elasticTables(problem, { shape, lengths: problem.domain.lengths, walls: wallsOf(problem) })),
  };
}

const recent = new LRUCache<string, GridTables>({ max: 5, maxSize: 2 ** 22 });

/** Runs on one thread mostly share a few grids, so their tables are kept for the next. */
export function gridTables(problem: Problem, shape: number[], well: Well): GridTables {
  const key = `${problemKey(problem)}/${shape}/${well.entropies.map(({ floor }) => floor)}`;
  const tables = recent.get(key) ?? build(problem, shape, well);
  recent.set(key, tables, { size: product(shape) });
  return tables;
}
