// Near the inverse Hessian of any formula, in two parts: one for the phases, and one for the soft motions of interfaces.

import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { slicesOf } from '../../field/components.ts';
import { radialSymbol } from '../../field/filter.ts';
import { rangeOf } from '../../field/statistics.ts';
import type { Node, Term } from '../../formula/node.ts';
import { valueAt } from '../../formula/point.ts';
import { multipliersAbout } from '../../formula/waves.ts';
import { reduce } from '../../functional/reduced.ts';
import { type Problem, product } from '../../model/problem.ts';
import { longWaveKernels } from '../../native/long-waves.ts';
import { pointwise } from '../../native/pointwise.ts';
import { allocate, combine, copyOf, type Vector } from '../../native/vectors.ts';
import { orthonormalize, removeComponents } from '../../optimize/lobpcg.ts';
import { SURFACE_GAIN } from '../grid-tables.ts';
import type { Basis } from './basis.ts';
import type { Compiled } from './compiled.ts';

/** No wave counts as softer than this, though the phases may be unstable to it. */
const LEAST_STIFFNESS = 0.7;

interface Tables {
  /** Mixtures of the fields, row by row, that the phases' Hessian hardly couples; and the compliance of each. */
  mixtures: number[][];
  compliances: Vector[];
  surface?: Vector;
}

/** Rows that make both matrices diagonal, as far as the first is positive. */
function commonAxes(first: Matrix, second: Matrix): number[][] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(first, { assumeSymmetric: true });
  const whitening = eigenvectorMatrix.divRowVector(
    realEigenvalues.map((each) => Math.sqrt(Math.max(each, LEAST_STIFFNESS))),
  );
  const turned = new EigenvalueDecomposition(whitening.transpose().mmul(second).mmul(whitening), {
    assumeSymmetric: true,
  });
  const rows = whitening.mmul(turned.eigenvectorMatrix).transpose().to2DArray();
  return rows.map((row) => row.map((each) => each / Math.hypot(...row)));
}

function buildTables(problem: Problem, { graph, products }: Compiled, basis: Basis): Tables {
  const { general, width, wave, softness } = reduce(problem);
  const position = problem.domain.lengths.map((length) => length / 2);
  const inPhases = (general?.phases ?? [[-1], [1]]).map((field) =>
    multipliersAbout(graph, products, { field, position }),
  );
  const symbols = products.map((_, row) =>
    products.map((_, column) =>
      graph.sum(inPhases.map((each) => [1 / inPhases.length, each[row][column].get(0) ?? graph.number(0)])),
    ),
  );
  const matrixAt = (k: number): Matrix =>
    new Matrix(
      symbols.map((row) => row.map((each) => valueAt(each, { square: position.map(() => k ** 2 / graph.dim) }))),
    );
  const mixtures = commonAxes(matrixAt(wave ?? Math.sqrt(softness) / width), matrixAt(3 / width));
  const symbolOf = (mixture: number[]): Node =>
    graph.sum(symbols.flatMap((row, i) => row.map((each, j): Term => [mixture[i] * mixture[j], each])));
  const compliances = mixtures.map((mixture) => {
    const table = basis.table(symbolOf(mixture));
    const lift = Math.max(0, LEAST_STIFFNESS - rangeOf(table.subarray(1)).min / basis.norm);
    return table.map((each) => basis.norm / Math.max(LEAST_STIFFNESS, each / basis.norm + lift));
  });
  const surface = (kSquared: number): number => SURFACE_GAIN / Math.max(width ** 2 * kSquared, softness) ** 1.5;
  return { mixtures, compliances, surface: wave ? undefined : radialSymbol(basis.waves, basis.grid.lengths, surface) };
}

const known = new WeakMap<Compiled, WeakMap<Basis, Tables>>();

function tablesOf(problem: Problem, compiled: Compiled, basis: Basis): Tables {
  const byGrid = known.get(compiled) ?? new WeakMap<Basis, Tables>();
  const tables = byGrid.get(basis) ?? buildTables(problem, compiled, basis);
  known.set(compiled, byGrid.set(basis, tables));
  return tables;
}

export class Preconditioner {
  /** For each field, its slopes along each axis in turn, in units of the interface's. */
  private readonly slopes: Vector[];
  private readonly displacement: Vector;
  /** The displacements that would alter a held mass. */
  private leaks?: Vector[];

  constructor(
    private readonly problem: Problem,
    private readonly compiled: Compiled,
    private readonly basis: Basis,
  ) {
    this.displacement = allocate(problem.domain.dim * basis.size);
    this.slopes = problem.fields.map(() => allocate(this.displacement.length));
  }

  follow(fields: readonly Vector[]): void {
    const { shape, lengths, walls } = this.basis.grid;
    const { width } = reduce(this.problem);
    for (const [index, field] of fields.entries())
      for (const [axis, slope] of slicesOf(this.slopes[index], shape.length).entries()) {
        longWaveKernels().slope(field, slope, shape[axis], product(shape.slice(axis + 1)), walls?.[axis] ? 1 : 0);
        combine([slope], [slope], [(Math.SQRT2 * width * shape[axis]) / lengths[axis]]);
      }
    this.leaks = undefined;
  }

  /** The size of each field's slope. */
  writeProfile(profile: Vector): void {
    const { size } = this.basis;
    profile.fill(0);
    for (const [index, slopes] of this.slopes.entries())
      for (let at = 0; at < slopes.length; at++) profile[index * size + (at % size)] += slopes[at] ** 2;
    for (let at = 0; at < profile.length; at++) profile[at] = Math.sqrt(profile[at]);
  }

  applyBulk(fields: readonly Vector[]): void {
    const { mixtures, compliances } = tablesOf(this.problem, this.compiled, this.basis);
    if (fields.length > 1) combine(fields, fields, mixtures.flat());
    for (const [index, each] of fields.entries()) this.basis.waves.filter(each, compliances[index], each);
    if (fields.length > 1) combine(fields, fields, new Matrix(mixtures).transpose().to1DArray());
  }

  /** A force moves the interfaces by k⁻³ times its push, since k⁻³ restricted to a surface is its inverse Laplacian. */
  apply(fields: readonly Vector[]): void {
    const { problem, basis, slopes, displacement } = this;
    const { surface } = tablesOf(problem, this.compiled, basis);
    if (!surface) {
      this.applyBulk(fields);
      return;
    }
    const { weigh } = pointwise();
    const [moves, ...slopesByAxis] = [displacement, ...slopes].map((each) => slicesOf(each, problem.domain.dim));
    this.leaks ??= orthonormalize(slopes.filter((_, at) => problem.fields[at].mass !== undefined).map(copyOf), 1e-3);
    for (const [index, field] of fields.entries())
      for (const [axis, move] of moves.entries()) weigh(move, Math.min(1, index), slopesByAxis[index][axis], field, 0);
    removeComponents(displacement, this.leaks);
    for (const move of moves) basis.waves.filter(move, surface, move);
    removeComponents(displacement, this.leaks);
    this.applyBulk(fields);
    for (const [index, field] of fields.entries())
      for (const [axis, move] of moves.entries()) weigh(field, 1, slopesByAxis[index][axis], move, 0);
  }
}
