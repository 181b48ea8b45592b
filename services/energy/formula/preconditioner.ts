// Near the inverse Hessian of any formula, in two parts: one for the phases, and one for the soft motions of interfaces.

import { slicesOf } from '../../field/components.ts';
import type { Precision } from '../../field/filter.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem } from '../../model/problem.ts';
import { runTape } from '../../native/tape.ts';
import { allocate, borrow, combine, giveBack, type Vector } from '../../native/vectors.ts';
import { orthonormalize, removeComponents } from '../../optimize/lobpcg.ts';
import type { Basis } from './basis.ts';
import type { Compiled } from './compiled.ts';
import { type Arrays, arraysOf, NO_SUMS, runStages } from './program.ts';
import { type Tables, tablesOf } from './tables.ts';

/** What depends on the fields is worked out again once they have moved by this much somewhere. */
const STALE = 0.1;
/** They are watched at samples this far apart, which shares no factor with a fast grid's sides. */
const PROBE_STRIDE = 11;

export class Preconditioner {
  private readonly tables: Tables;
  private readonly shares: Vector[];
  /** For each field, its slopes along each axis in turn, in units of the interface's. */
  private readonly slopes: Vector[];
  /** The shares, and then the slopes axis by axis. */
  private readonly entries: Vector[];
  private readonly mixtures: Vector[];
  private readonly displacement: Vector;
  private readonly moves: Vector[];
  /** An orthonormal basis of the displacements that would alter a held mass, and the room for it. */
  private leaks: Vector[] = [];
  private readonly room: Vector[];
  private probes?: Vector;

  constructor(
    private readonly problem: Problem,
    private readonly compiled: Compiled,
    private readonly basis: Basis,
    private readonly positions: Arrays,
  ) {
    const { dim } = problem.domain;
    this.tables = tablesOf(problem, compiled, basis);
    this.shares = Array.from({ length: this.tables.shares.count }, () => allocate(basis.size));
    this.mixtures = problem.fields.map(() => allocate(basis.size));
    [this.displacement, ...this.slopes] = [0, ...problem.fields].map(() => allocate(dim * basis.size));
    this.room = problem.fields.map(({ mass }) => allocate(mass === undefined ? 0 : dim * basis.size));
    this.moves = slicesOf(this.displacement, dim);
    this.entries = [
      ...this.shares,
      ...this.moves.flatMap((_, axis) => this.slopes.map((each) => slicesOf(each, dim)[axis])),
    ];
  }

  follow(u: Vector): void {
    if (!this.hasMoved(u)) return;
    const { problem, compiled, basis, tables } = this;
    const fields = slicesOf(u, problem.fields.length);
    this.probes = new Float64Array(Math.ceil(u.length / PROBE_STRIDE));
    for (let at = 0; at < this.probes.length; at++) this.probes[at] = u[at * PROBE_STRIDE];
    runStages(basis, tables.shares.stages, arraysOf(compiled.variables.field, fields, this.positions), this.shares);
    for (const [index, field] of fields.entries())
      basis.writeSlopes(field, Math.SQRT2 * reduce(problem).width, this.slopes[index]);
    for (const [index, each] of this.room.entries()) if (each.length > 0) each.set(this.slopes[index]);
    for (const each of this.room) basis.asUnknowns(each);
    this.leaks = orthonormalize(
      this.room.filter(({ length }) => length > 0),
      1e-3,
    );
  }

  /** The size of each field's slope. */
  writeProfile(profile: Vector): void {
    const { size } = this.basis;
    for (const [index, slopes] of this.slopes.entries())
      for (let at = 0; at < size; at++) {
        let square = 0;
        for (let each = at; each < slopes.length; each += size) square += slopes[each] * slopes[each];
        profile[index * size + at] = Math.sqrt(square);
      }
  }

  /**
   * With `hasSurface`, a force also moves the interfaces by k⁻³ times its push, since k⁻³ restricted to a surface is its
   * inverse Laplacian.
   */
  apply(fields: readonly Vector[], hasSurface: boolean, precision: Precision): void {
    const { basis, tables } = this;
    const shield = (hasSurface && tables.surface) || this.shares.length > 0 ? tables.shield : undefined;
    const stiff = shield ? fields.map((each) => basis.filter(each, shield.beyond, borrow(basis.size))) : [];
    if (shield) for (const each of fields) basis.filter(each, shield.kept, each);
    this.respond(fields, hasSurface, precision);
    if (!shield) return;
    for (const [at, each] of fields.entries())
      combine([each], [basis.filter(each, shield.kept, each), stiff[at]], [1, 1]);
    giveBack(stiff);
  }

  private respond(fields: readonly Vector[], hasSurface: boolean, precision: Precision): void {
    const { basis, tables, mixtures, entries, displacement } = this;
    const surface = hasSurface ? tables.surface : undefined;
    const [{ inward, outward }, parts] = surface
      ? [tables.whole, [...mixtures, ...this.moves]]
      : [tables.bulk, mixtures];
    runTape(inward, basis.size, [...fields, ...entries], parts, NO_SUMS);
    for (const [index, each] of mixtures.entries()) basis.filter(each, tables.compliances[index], each, precision);
    if (surface) {
      removeComponents(displacement, this.leaks);
      for (const move of this.moves) basis.filter(move, surface, move, precision);
      removeComponents(displacement, this.leaks);
    }
    runTape(outward, basis.size, [...parts, ...entries], fields, NO_SUMS);
  }

  private hasMoved(u: Vector): boolean {
    const { probes } = this;
    if (!probes) return true;
    for (let at = 0; at < probes.length; at++) if (!(Math.abs(u[at * PROBE_STRIDE] - probes[at]) < STALE)) return true;
    return false;
  }
}
