import { slicesOf } from '../../field/components.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { pointwise } from '../../native/pointwise.ts';
import type { Vector } from '../../native/vectors.ts';
import type { Space } from '../energy.ts';
import { spaceOf } from '../space.ts';
import { type Basis, basisOf } from './basis.ts';

/** How a solver's unknowns stand to the values that a formula is worked out on. */
export interface Layout {
  space: Space;
  /** For those values, and for the unknowns. */
  basis: Basis;
  scaledBasis: Basis;
  /** Whether the unknowns are an even grid's samples. */
  isEven: boolean;
  /** The values at these unknowns, and their change with a change of those. Each holds until its next call. */
  valuesAt(x: Vector): Vector;
  changeBy(change: Vector): Vector;
  /** In place, from potentials at the values to a force on the unknowns. */
  toForce(potentials: Vector): void;
  /** Takes out whatever would alter a held mass or a held value. */
  constrain(change: Vector): void;
  /** Of a force on one field's unknowns, the part that its mass bears. `sum` is that of its potentials. */
  meanPotential(field: number, force: Vector, sum: number): number;
}

export function evenLayout(problem: Problem, field: ReducedField, basis: Basis = basisOf(field)): Layout {
  return {
    ...{ space: spaceOf(problem, field), basis, scaledBasis: basis, isEven: true },
    valuesAt: (x) => x,
    changeBy: (change) => change,
    toForce() {},
    constrain(change) {
      for (const [index, each] of slicesOf(change, problem.fields.length).entries())
        if (problem.fields[index].mass !== undefined) pointwise().centre(each);
    },
    meanPotential: (_field, _force, sum) => sum / basis.size,
  };
}
