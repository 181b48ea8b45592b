import { isNearlyUniform } from '../../energy/uniform.ts';
import { componentsOf } from '../../field/components.ts';
import { rearranged, stridesOf } from '../../field/indexing.ts';
import { resample } from '../../field/series.ts';
import { rangeOf } from '../../field/statistics.ts';
import { fastSize } from '../../model/grid.ts';
import type { ReducedField } from '../../model/problem.ts';
import type { Topology } from '../../model/topology.ts';
import { closeCalls, hasCloseCall } from './close-calls.ts';
import { type Cut, cutOf } from './cut.ts';
import { plainLabels, settledLabels } from './labels.ts';
import { type PeriodicGrid, periodicGrid } from './periodic-grid.ts';
import { readTopology } from './read-topology.ts';
import { dropTips } from './tips.ts';

/** As a share of the amplitude, the largest step between samples that keeps close calls apart: 16 samples to a wave. */
const GENTLE_STEP = 0.4;
/** Axes whose steps differ by a factor between these are evened out. Beyond it, one of them is as good as flat. */
const LEAST_STRETCH = 1.25;
const MOST_STRETCH = 16;
/** A grid is made finer for its close calls only up to this many points, reflections included. */
const MOST_POINTS = 2 ** 20;

export const UNIFORM: Topology = {
  morphology: 'uniform',
  enclosed: 0,
  count: 0,
  normal: [],
  axis: [],
  secondAxis: [],
  area: 0,
  eulerCharacteristic: 0,
  phases: [],
};

/** Of several fields, the first that ranges at least half as widely as any. */
export function strongestOf(field: ReducedField): ReducedField {
  const components = componentsOf(field);
  if (components.length === 1) return field;
  const ranges = components.map(({ values }) => rangeOf(values)).map(({ min, max }) => max - min);
  const widest = Math.max(...ranges);
  return components.find((each, at) => ranges[at] >= widest / 2 && !isNearlyUniform(each)) ?? components[0];
}

/** Each axis as fine as close calls need, or as near to that as is cheap. */
function finerShape({ shape }: ReducedField, { values, ahead }: PeriodicGrid, { amplitude }: Cut): number[] {
  const steps = ahead.map((next) => {
    let step = 0;
    for (let at = 0; at < values.length; at++) step = Math.max(step, Math.abs(values[next[at]] - values[at]));
    return step / amplitude;
  });
  // Where one axis is much steeper than another, the domains at a junction are wedges too thin for the samples.
  const gentlest = Math.min(...steps.filter((step) => step > Math.max(...steps) / MOST_STRETCH));
  const wanted = steps.map((step) => Math.max(1, step / Math.min(GENTLE_STEP, LEAST_STRETCH * gentlest)));
  const growth = wanted.reduce((total, each) => total + Math.log(each), 0);
  const afforded = Math.min(1, Math.log(MOST_POINTS / values.length) / growth);
  return shape.map((side, axis) =>
    wanted[axis] > 1 && afforded > 0 ? fastSize(side * wanted[axis] ** afforded) : side,
  );
}

function settledTopology(field: ReducedField, coarse: PeriodicGrid, coarseCut: Cut): Topology {
  const finer = resample(field, finerShape(field, coarse, coarseCut));
  const grid = finer.values === field.values ? coarse : periodicGrid(finer);
  const cut = cutOf(grid);
  const calls = [...closeCalls(grid, cut)];
  const hasJunctions = calls.some(({ sign }) => sign === 0);
  const labels = settledLabels(grid, cut, calls);
  dropTips(grid, labels, calls);
  return readTopology({ grid, level: cut.level, labels, hasJunctions }, field.walls);
}

function plainTopology({ walls }: ReducedField, grid: PeriodicGrid, { level }: Cut): Topology {
  return readTopology({ grid, level, labels: plainLabels(grid, level) }, walls);
}

function piecesOf({ phases }: Topology): string {
  return JSON.stringify(
    phases.map(({ ranks, eulerCharacteristic, contacts }) => [ranks, eulerCharacteristic, contacts]),
  );
}

/** The topology of a field in the reduced variable, if its samples leave no doubt of it. */
export function classifyIfPlain(given: ReducedField): Topology | undefined {
  const field = strongestOf(given);
  if (isNearlyUniform(field)) return UNIFORM;
  const grid = periodicGrid(field);
  const cut = cutOf(grid);
  return hasCloseCall(grid, cut) ? undefined : plainTopology(field, grid, cut);
}

/** The topology of a field in the reduced variable. */
export function classify(given: ReducedField): Topology {
  const field = strongestOf(given);
  if (isNearlyUniform(field)) return UNIFORM;
  const grid = periodicGrid(field);
  const cut = cutOf(grid);
  if (!hasCloseCall(grid, cut)) return plainTopology(field, grid, cut);
  const settled = settledTopology(field, grid, cut);
  if (settled.morphology !== 'droplet') return settled;
  // Settling blunts the corners of a piece, so where the samples were right, they judge better how round it is.
  const plain = plainTopology(field, grid, cut);
  return piecesOf(plain) === piecesOf(settled) ? plain : settled;
}

/**
 * The topology on every other sample, which is enough to name a run's orientation and to spot a family,
 * unless domains all but meet. A miss costs only time, since a field that matches nothing is certified and classified
 * in full.
 */
export function glance(given: ReducedField): Topology {
  const field = strongestOf(given);
  const steps = field.shape.map((side) => (side % 2 === 0 && side >= 48 ? 2 : 1));
  const shape = field.shape.map((side, axis) => side / steps[axis]);
  const strides = stridesOf(field.shape);
  const values = rearranged(field.values, shape, (axis, index) => index * steps[axis] * strides[axis]);
  return classifyIfPlain({ ...field, shape, values }) ?? classify(field);
}
