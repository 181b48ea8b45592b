import { type CutCells, cutCellsOf } from '../../functional/cut-cells.ts';
import type { Powers } from '../../functional/typed/expand.ts';
import type { Problem } from '../../model/problem.ts';
import { pointwise } from '../../native/pointwise.ts';
import { borrow, combine, copyOf, dot, giveBack, type Vector } from '../../native/vectors.ts';
import { differentiate } from '../derivative.ts';
import { type Filter, filterOf, radialSymbol } from '../filter.ts';
import { resample } from '../series.ts';
import { BoxChart } from './box-chart.ts';
import type { Chart, EvenGrid, Waves } from './chart.ts';
import { Extension, stepsAlong } from './extend.ts';

const INNER_SOLVE = { tolerance: 1e-11, mostSteps: 500 };

interface Stencil {
  ahead: Int32Array;
  behind: Int32Array;
  /** What a difference to the next sample counts for, and a second difference about this one. */
  links: Vector;
  bends: Vector;
}

/**
 * The part of a box where a formula is positive. Its nodes are the even grid's samples, and those outside have no weight.
 * Its Laplacian is of fourth order in the bulk, and of second order at the rim.
 */
export class CutChart implements Chart {
  readonly size: number;
  readonly weights: Vector;
  readonly isCrowded: boolean = false;
  private readonly box: BoxChart;
  private readonly cells: CutCells;
  private readonly inverses: Vector;
  private readonly stencils: Stencil[];
  private readonly extension: Extension;
  private readonly transform: Filter;
  private readonly compliance: Vector;

  constructor(
    problem: Problem,
    private readonly grid: EvenGrid,
  ) {
    const { shape, lengths } = grid;
    this.box = new BoxChart(
      grid,
      shape.map(() => false),
    );
    [this.size, this.cells] = [this.box.size, cutCellsOf(problem, shape)];
    const { shares, links } = this.cells;
    const volume = shares.reduce((sum, share) => sum + share);
    this.weights = shares.map((share) => (share * this.size) / volume);
    this.inverses = shares.map((share) => share && 1 / share);
    this.stencils = links.map((link, axis) => {
      const [ahead, behind] = [stepsAlong(grid, axis, 1), stepsAlong(grid, axis, -1)];
      const scaled = link.map((each) => each * (shape[axis] / lengths[axis]) ** 2);
      const bends = scaled.map((each, at) => (behind[at] === at ? 0 : Math.min(each, scaled[behind[at]]) / 12));
      return { ahead, behind, links: scaled, bends };
    });
    this.extension = new Extension(grid, shares);
    this.transform = filterOf(grid);
    this.compliance = radialSymbol(this.transform, lengths, (kSquared) => kSquared && 1 / kSquared);
  }

  positions(axis: number): Vector {
    return this.box.positions(axis);
  }

  areas(): Vector {
    return this.cells.areas.map((area, at) => area * this.inverses[at]);
  }

  /** The box's, which serve a preconditioner. An energy's own operators are `applyPowers`. */
  waves(): Waves {
    const { squares, filter } = this.box.waves();
    return {
      squares,
      filter: (values, table, out) => {
        pointwise().weigh(out, 0, this.cells.shares, values, 0);
        return filter(out, table, out);
      },
    };
  }

  /** It serves preconditioners and shifts, and no energy. */
  slope(axis: number, _isAdjoint: boolean, values: Vector, out: Vector): void {
    differentiate(this.grid, axis, false, this.samplesOf(values), out);
    for (let at = 0; at < out.length; at++) if (!this.inverses[at]) out[at] = 0;
  }

  applyPowers(powers: Powers, ofMean: number, values: Vector, out: Vector): void {
    const mean = dot(this.weights, values) / this.size;
    const sum = borrow(this.size).fill(mean * (ofMean - (powers.get(0) ?? 0)));
    combine([sum], [sum, values], [1, powers.get(0) ?? 0]);
    const term = borrow(this.size);
    for (const sign of [1, -1]) {
      term.set(values);
      for (let power = 1; power <= Math.max(...[...powers.keys()].map((each) => sign * each)); power++) {
        if (sign > 0) pointwise().weigh(term, 0, this.inverses, this.stiffen(term, term), 0);
        else this.solve(term);
        combine([sum], [sum, term], [1, powers.get(sign * power) ?? 0]);
      }
    }
    out.set(sum);
    giveBack([sum, term]);
  }

  nodesOf(samples: Vector): Vector {
    return copyOf(samples);
  }

  samplesOf(nodal: Vector): Vector {
    return this.extension.fill(copyOf(nodal));
  }

  carriedFrom(other: this, nodal: Vector): Vector {
    return resample({ ...other.grid, values: other.samplesOf(nodal) }, this.grid.shape).values;
  }

  /** −Δ, times each node's share. `out` may be `values`. */
  private stiffen(values: Vector, out: Vector): Vector {
    const [sum, bent] = [borrow(this.size).fill(0), borrow(this.size)];
    for (const { ahead, behind, links, bends } of this.stencils) {
      for (let at = 0; at < sum.length; at++)
        bent[at] = bends[at] * (values[ahead[at]] - 2 * values[at] + values[behind[at]]);
      for (let at = 0; at < sum.length; at++) {
        const next = ahead[at];
        const flux = links[at] * (values[next] - values[at]) - bent[next] + bent[at];
        sum[at] -= flux;
        sum[next] += flux;
      }
    }
    out.set(sum);
    giveBack([sum, bent]);
    return out;
  }

  /** In place, (−Δ)⁻¹ of what is left without the mean: conjugate gradients, with the box's own inverse as the guide. */
  private solve(values: Vector): void {
    const { shares } = this.cells;
    const [residual, guided, direction, image] = [0, 0, 0, 0].map(() => borrow(this.size).fill(0));
    const centre = (): void => {
      const mean = dot(this.weights, values) / this.size;
      for (let at = 0; at < values.length; at++) values[at] -= mean;
    };
    centre();
    pointwise().weigh(residual, 0, shares, values, 0);
    values.fill(0);
    for (let [step, before, goal] = [0, 1, 0]; step < INNER_SOLVE.mostSteps; step++) {
      const size = dot(residual, this.transform.filter(residual, this.compliance, guided));
      goal ||= INNER_SOLVE.tolerance ** 2 * size;
      if (!(size > goal)) break;
      combine([direction], [guided, direction], [1, size / before]);
      const length = size / dot(direction, this.stiffen(direction, image));
      combine([values], [values, direction], [1, length]);
      combine([residual], [residual, image], [1, -length]);
      before = size;
    }
    centre();
    giveBack([residual, guided, direction, image]);
  }
}
