// What a formula's preconditioner needs on one grid. It never changes, so any number of solves can share it.

import { rangeOf } from '../../field/statistics.ts';
import { Graph } from '../../formula/graph.ts';
import { type Node, numberIn } from '../../formula/node.ts';
import { type Stage, schedule } from '../../formula/schedule.ts';
import { recordTape, type Tape } from '../../formula/tape.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem } from '../../model/problem.ts';
import type { Vector } from '../../native/vectors.ts';
import { FLOAT32_ROUNDING, STIFFNESS, SURFACE_GAIN } from '../grid-tables.ts';
import type { Basis } from './basis.ts';
import type { Compiled } from './compiled.ts';
import { LEAST_STIFFNESS, stiffnessOf } from './stiffness.ts';

/** In inverse widths. */
const SHIELD = 4;

/** The products of a matrix and of its transpose. Each reads the vector's arrays, and then those of the entries that vary. */
interface Mixing {
  inward: Tape;
  outward: Tape;
}

interface Recipes {
  symbols: Node[];
  /** From the fields, it makes the shares that vary. */
  shares: { count: number; stages: Stage[] };
  /** Between the fields and their mixtures, which in `whole` are followed by a displacement along each axis. */
  bulk: Mixing;
  whole: Mixing;
}

export interface Tables extends Recipes {
  /** Of each mixture. */
  compliances: Vector[];
  /** Of a displacement. Only interfaces that a gradient term holds together have one. */
  surface?: Vector;
  /** Where the basis has far stiffer waves than any interface needs: a filter that keeps the rest, and their compliance. */
  shield?: { kept: Vector; beyond: Vector };
  /** These two are as in `GridTables`. */
  weights?: Vector;
  roughError: number;
}

/** An entry that is left out varies. */
function mixingOf(matrix: (number | undefined)[][]): Mixing {
  const graph = new Graph(0);
  const varying: Node[] = [];
  const entries = matrix.map((row) =>
    row.map((value) =>
      value === undefined ? varying[varying.push(graph.variable('field', varying.length)) - 1] : graph.number(value),
    ),
  );
  const tapeOf = (rows: Node[][]): Tape => {
    const vector = rows[0].map((_, at) => graph.variable('change', at));
    const images = rows.map((row) => graph.add(...row.map((each, at) => graph.product(each, vector[at]))));
    return recordTape([...vector, ...varying], images);
  };
  return { inward: tapeOf(entries), outward: tapeOf(entries[0].map((_, at) => entries.map((row) => row[at]))) };
}

function recipesOf(problem: Problem, compiled: Compiled): Recipes {
  const { graph, variables } = compiled;
  const { symbols, shares } = graph.scoped(() => stiffnessOf(problem, compiled));
  const varying = shares.flat().filter((each) => numberIn(each) === undefined);
  const rows = shares.map((row) => row.map(numberIn));
  const slopes = variables.position.map(() => symbols.map(() => undefined));
  return {
    symbols,
    shares: { count: varying.length, stages: schedule([...variables.position, ...variables.field], varying) },
    ...{ bulk: mixingOf(rows), whole: mixingOf([...rows, ...slopes]) },
  };
}

function build(problem: Problem, recipes: Recipes, basis: Basis): Tables {
  const { width, wave, softness, isFourthOrder } = reduce(problem);
  const { norm } = basis;
  const stiffnesses = recipes.symbols.map((symbol) => basis.table(symbol));
  const compliances = stiffnesses.map((table) => table.map((each) => norm / Math.max(LEAST_STIFFNESS, each / norm)));
  const stiffest = Math.max(...stiffnesses.map((table) => rangeOf(table).max / norm));
  const weightAt = (_: number, at: number): number =>
    norm * Math.min(1, ...compliances.map((table) => (STIFFNESS.counted * table[at]) / norm));
  // Far from rest the longest motions overshoot, so they count as twice as stiff. That was fitted to counts of steps.
  const surface = (kSquared: number): number =>
    SURFACE_GAIN / Math.max(width ** 2 * kSquared, 2 * softness, (width * (wave ?? 0)) ** 2) ** 1.5;
  const kept = basis.isCrowded
    ? basis.radialTable((kSquared) => 1 / (1 + ((width / SHIELD) ** 2 * kSquared) ** 2))
    : undefined;
  const beyond = kept?.map((each, at) => (1 - each ** 2) * Math.min(...compliances.map((table) => table[at])));
  return {
    ...(kept && beyond && { shield: { kept, beyond } }),
    ...{ ...recipes, compliances, roughError: FLOAT32_ROUNDING * Math.max(1, stiffest) },
    surface: isFourthOrder ? undefined : basis.radialTable(surface),
    weights: stiffest > STIFFNESS.limit ? compliances[0].map(weightAt) : undefined,
  };
}

const known = new WeakMap<Compiled, { recipes: Recipes; byGrid: WeakMap<Basis, Tables> }>();

export function tablesOf(problem: Problem, compiled: Compiled, basis: Basis): Tables {
  const kept = known.get(compiled) ?? { recipes: recipesOf(problem, compiled), byGrid: new WeakMap<Basis, Tables>() };
  const tables = kept.byGrid.get(basis) ?? build(problem, kept.recipes, basis);
  known.set(compiled, kept);
  kept.byGrid.set(basis, tables);
  return tables;
}
