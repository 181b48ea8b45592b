// On a chart each unknown is a value times the root of its weight, so that the solvers' plain sums are integrals.

import { EXACT } from '../../field/chart/exact.ts';
import { componentsOf, eachComponent, slicesOf } from '../../field/components.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { roundAxes } from '../../model/walls.ts';
import { pointwise } from '../../native/pointwise.ts';
import { allocate, combine, copyOf, dot, type Vector } from '../../native/vectors.ts';
import { orthonormalize } from '../../optimize/lobpcg.ts';
import type { Space } from '../energy.ts';
import { felt, nullModesOf } from '../symmetry/null-modes.ts';
import { type ChartTables, chartTablesOf } from './chart-tables.ts';
import type { Layout } from './layout.ts';

/** In the mean square. A state that a turn changes by less is round. */
const LEAST_TURN = 1e-7;

function weighed(weights: Vector, values: Vector, out: Vector = allocate(values.length)): Vector {
  pointwise().weigh(out, 0, weights, values, 0);
  return out;
}

class ChartSpace implements Space {
  readonly origin: Vector;
  /** For each conserved field: where it lies, its mass, and the unknowns' change as it rises by 1. */
  readonly masses: { index: number; mass: number; rise: Vector; size: number }[];

  constructor(
    private readonly problem: Problem,
    readonly field: ReducedField,
    private readonly tables: ChartTables,
  ) {
    this.origin = this.unknownsOf(field);
    this.masses = reduce(problem).fields.flatMap(({ mass }, index) => {
      const rise = this.fieldsIn(tables.roots)[index];
      return mass === undefined ? [] : [{ index, mass, rise, size: dot(rise, rise) }];
    });
  }

  unknownsOf(field: ReducedField): Vector {
    const { chart, roots } = this.tables;
    const [exact, x] = [EXACT.get(field.values), allocate(roots.length)];
    for (const [index, { values }] of componentsOf(field).entries())
      x.set(exact ? chart.carriedFrom(exact.chart, exact.nodal[index]) : chart.nodesOf(values), index * chart.size);
    return weighed(roots, x, x);
  }

  valuesAt(x: Vector, out: Vector = allocate(x.length)): Vector {
    out.set(this.tables.held);
    pointwise().weigh(out, 1, this.tables.inverses, x, 0);
    return out;
  }

  start(): Vector {
    const x = copyOf(this.origin);
    this.mendMasses(x);
    return x;
  }

  mendMasses(x: Vector): void {
    const { chart } = this.tables;
    const values = this.fieldsIn(this.valuesAt(x));
    for (const { index, mass, rise, size } of this.masses) {
      const own = this.fieldsIn(x)[index];
      combine([own], [own, rise], [1, (mass * chart.size - dot(chart.weights, values[index])) / size]);
    }
  }

  fieldAt(x: Vector): ReducedField {
    const [nodal, { chart }] = [this.fieldsIn(this.valuesAt(x)), this.tables];
    const field = eachComponent(this.field, (each, index) => ({ ...each, values: chart.samplesOf(nodal[index]) }));
    EXACT.set(field.values, { chart, nodal });
    return field;
  }

  heldModes(): Vector[] {
    return this.masses.map(({ index, rise, size }) => {
      const mode = allocate(this.origin.length);
      combine([this.fieldsIn(mode)[index]], [rise], [1 / Math.sqrt(size)]);
      return mode;
    });
  }

  nullModes(): Vector[] {
    const [{ problem, field }, { chart, roots }] = [this, this.tables];
    const values = this.valuesAt(this.origin);
    const slopeAlong = (axis: number): Vector => {
      const slopes = copyOf(values);
      for (const each of this.fieldsIn(slopes)) chart.slope(axis, false, each, each);
      return slopes;
    };
    const lever = (axis: number, slopes: Vector): Vector => {
      const arms = chart.positions(axis).map((position) => position - field.lengths[axis] / 2);
      for (const each of this.fieldsIn(slopes)) weighed(arms, each, each);
      return slopes;
    };
    const turns = roundAxes(problem).flatMap((first, place, axes) =>
      axes.slice(0, place).map((second) => {
        const [ahead, behind] = [lever(first, slopeAlong(second)), lever(second, slopeAlong(first))];
        combine([ahead], [ahead, behind], [1, -1]);
        return weighed(roots, ahead, ahead);
      }),
    );
    const nodes = { ...field, values, shape: field.shape.map((_, axis) => (axis === 0 ? chart.size : 1)) };
    const others = nullModesOf(problem, nodes, slopeAlong).map((mode) => weighed(roots, mode, mode));
    const largestFirst = felt(turns, LEAST_TURN * values.length).sort((a, b) => dot(b, b) - dot(a, a));
    return orthonormalize([...others, ...largestFirst], 1e-2);
  }

  fieldsIn(vector: Vector): Vector[] {
    return slicesOf(vector, this.problem.fields.length);
  }
}

export function chartLayout(problem: Problem, field: ReducedField): Layout {
  const tables = chartTablesOf(problem, field);
  const { basis, scaledBasis, roots, inverses, mask } = tables;
  const space = new ChartSpace(problem, field, tables);
  const [values, changes] = [allocate(roots.length), allocate(roots.length)];
  const meanPotential = (index: number, force: Vector): number => {
    const own = space.masses.find((each) => each.index === index);
    return own ? dot(own.rise, force) / own.size : 0;
  };
  return {
    ...{ space, basis, scaledBasis, isEven: false, meanPotential },
    valuesAt: (x) => space.valuesAt(x, values),
    changeBy: (change) => weighed(inverses, change, changes),
    toForce: (potentials) => void weighed(roots, potentials, potentials),
    constrain(change) {
      if (mask) weighed(mask, change, change);
      for (const { index, rise } of space.masses) {
        const own = space.fieldsIn(change)[index];
        combine([own], [own, rise], [1, -meanPotential(index, own)]);
      }
    },
  };
}
