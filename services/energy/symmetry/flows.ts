// Symmetries that hold by any amount. The energy's slope along one is 0 at every field, and that is linear in its rates.

import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { componentsOf } from '../../field/components.ts';
import { flowed, type Mixing } from '../../field/mixing.ts';
import { meanOf } from '../../field/statistics.ts';
import { type Problem, type ReducedField, wallsOf } from '../../model/problem.ts';
import type { Flow, Motion } from './group.ts';
import { EQUAL_ENERGIES, type Probes } from './probes.ts';
import type { Subject } from './subject.ts';

const SPARE_PROBES = 8;
/** No simple fraction of a side or of a turn is near either. */
export const ANY_AMOUNTS: readonly number[] = [0.381966011, 0.0707106781];

/** The same space, in rows that each begin with a 1 where the others have 0. So a turn involves few fields. */
export function echelon(given: readonly number[][]): number[][] {
  const rows = given.map((row) => [...row]);
  let rank = 0;
  for (let column = 0; rank < rows.length && column < rows[0].length; column++) {
    const sizes = rows.map((row, at) => (at < rank ? 0 : Math.abs(row[column])));
    const best = sizes.indexOf(Math.max(...sizes));
    if (sizes[best] < 1e-4) continue;
    const pivot = rows[best].map((each) => each / rows[best][column]);
    rows[best] = rows[rank];
    for (const [at, row] of rows.entries()) rows[at] = row.map((each, place) => each - row[column] * pivot[place]);
    rows[rank++] = pivot;
  }
  return rows.slice(0, rank).map((row) => row.map((each) => (Math.abs(each) < 1e-13 ? 0 : each)));
}

/** `slides` are the shifts that hold alone. */
export function findFlows(
  problem: Problem,
  subject: Subject,
  probes: Probes,
  slides: readonly number[][],
): { turns: Mixing[]; screws: Flow[] } {
  const { base, isHeld } = subject;
  const [count, axes] = [base.length, [...problem.domain.lengths.keys()]];
  // Field `to` changes by field `from`, less its base, or by a constant. No held mean may change.
  const unknowns = base.flatMap((_, to) =>
    [...base.keys(), count].filter((from) => !isHeld[to] || isHeld[from]).map((from) => ({ to, from })),
  );
  const slopesAt = (field: ReducedField): number[] => {
    const [slopes, parts] = [subject.slopes(field), componentsOf(field)];
    const inFields = unknowns.map(({ to, from }) =>
      meanOf(from < count ? slopes[to].map((each, at) => each * (parts[from].values[at] - base[from])) : slopes[to]),
    );
    return [...inFields, ...axes.map((axis) => problem.domain.lengths[axis] * meanOf(slopes[count + axis]))];
  };
  const rows = Array.from({ length: unknowns.length + SPARE_PROBES }, (_, index) => {
    const { field, flat } = probes.draw(index);
    const [size, less] = [(subject.measure(field).size * count) / field.values.length, flat && slopesAt(flat)];
    return slopesAt(field).map((each, at) => (each - (less?.[at] ?? 0)) / size);
  }).filter((row) => row.every(Number.isFinite));
  if (rows.length < unknowns.length) return { turns: [], screws: [] };

  const ratesOf = (amounts: number[]): Mixing => {
    const rates = new Array(count * (count + 1)).fill(0);
    for (const [at, { to, from }] of unknowns.entries()) {
      rates[to * (count + 1) + from] += amounts[at];
      if (from < count) rates[to * (count + 1) + count] -= amounts[at] * base[from];
    }
    return rates;
  };
  const still: Motion = { order: axes, flips: axes.map(() => false), negate: false };
  const holds = (rates: Mixing, shift: number[] = []): boolean =>
    ANY_AMOUNTS.every((amount) =>
      probes.holds({ ...still, mixing: flowed(rates, amount), shift: shift.map((each) => amount * each) }),
    );
  const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(
    new Matrix(rows.map((row) => row.slice(0, unknowns.length))),
  );
  const isNull = (at: number): boolean => diagonal[at] < 10 * EQUAL_ENERGIES;
  const free = [...unknowns.keys()].filter(isNull).map((at) => rightSingularVectors.getColumn(at));
  const turns = echelon(free)
    .map(ratesOf)
    .filter((rates) => holds(rates));

  const screws: Flow[] = [];
  for (const axis of axes.filter((each) => !wallsOf(problem)?.[each])) {
    const shift = axes.map((each) => Number(each === axis));
    const others = [...slides, ...screws.map((screw) => screw.shift)];
    if (echelon([...others, shift]).length === others.length) continue;
    // By least squares, the rates that cancel the force on the template.
    const rates = Matrix.rowVector(rows.map((row) => -row[unknowns.length + axis]))
      .mmul(leftSingularVectors)
      .mulRowVector(diagonal.map((each, at) => (isNull(at) ? 0 : 1 / each)))
      .mmul(rightSingularVectors.transpose());
    const screw = { shift, rates: ratesOf(rates.getRow(0)) };
    if (holds(screw.rates, shift)) screws.push(screw);
  }
  return { turns, screws };
}
