import type { Trace } from '../../../db/trace.ts';
import { resampleSection } from '../../field/axes.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { pick, sampledAxes, squeezed } from '../../model/section.ts';
import { preparedNetwork } from '../../ritz/fit.ts';
// The sums behind queries. Each export is a piscina task.

import { interpolant } from '../../field/series-point.ts';
import { align } from '../../field/symmetry.ts';
import { fromReduced, toReduced, unitsOf } from '../../functional/reduced.ts';
import { inJudgedBox } from '../../landscape/crystal/boxes.ts';
import { randomStart } from '../../landscape/descent/random-start.ts';
import { compareAligned, type FieldComparison } from '../../landscape/identity/compare.ts';
import { type Aligned, alignedDistanceBelow, comparable } from '../../landscape/identity/distance.ts';
import { symmetriesOf } from '../../landscape/shape/pose.ts';
import { verify } from '../../landscape/stability/verify.ts';
import type { State } from '../../model/catalog.ts';
import type { Verification } from '../../model/findings.ts';
import type { Network } from '../../model/network.ts';
import type { Alignment } from '../../model/outcomes.ts';
import { type Field, fixedIn, type Problem, volumeOf, wallsOf } from '../../model/problem.ts';
import type { RunSettings } from '../../model/settings.ts';
import { startingProblem } from '../../regimes/choose.ts';
import { openEngine } from '../../ritz/engines/select.ts';
import { networkFromReduced, startingNetwork } from '../../ritz/network.ts';
import { sampleNetwork } from '../../ritz/readout.ts';
import { Trainer } from '../../ritz/train.ts';

export { solveBoundaries } from '../../landscape/crystal/boundary.ts';

export { tracePath } from '../../landscape/saddles/trace.ts';

export async function resampleField({ field, shape }: { field: Field; shape: number[] }): Promise<Field> {
  const { network, walls, through } = field;
  return network
    ? sampleNetwork(await openEngine('auto'), network, shape, walls, through)
    : resampleSection(field, shape);
}

/** Points are in box periods. */
export async function evaluateField({ field, points }: { field: Field; points: number[][] }): Promise<number[]> {
  if (field.network) return evaluateNetwork({ network: field.network, points });
  const [axes, valueAt] = [sampledAxes(field), interpolant(squeezed(field))];
  return points.map((point) => valueAt(pick(point, axes)));
}

export async function evaluateNetwork({
  network,
  points,
}: {
  network: Network;
  points: number[][];
}): Promise<number[]> {
  const { architecture, weights } = network;
  const byAxis = Float64Array.from(architecture.lengths.flatMap((_, axis) => points.map((point) => point[axis])));
  return Array.from(await (await openEngine('auto')).evaluator(architecture).values(weights, byAxis));
}

/** Both fields are taken in the problem's variable, and between its walls. */
export function alignFields(task: { problem: Problem; from: Field; onto: Field; bound: number }): Aligned | undefined {
  const { problem, bound } = task;
  const unit = unitsOf(problem).field;
  const [from, onto] = [task.from, task.onto].map((field) => comparable(toReduced(problem, field)));
  const aligned = alignedDistanceBelow(from, onto, symmetriesOf(problem), bound / unit);
  return aligned && { ...aligned, distance: unit * aligned.distance };
}

export function moveField(task: { problem: Problem; field: Field; alignment: Alignment; shape: number[] }): Field {
  const { problem, field, alignment, shape } = task;
  return fromReduced(problem, align(toReduced(problem, field), alignment, shape));
}

export async function networkField({
  problem,
  network,
  shape,
}: {
  problem: Problem;
  network: Network;
  shape: number[];
}): Promise<Field> {
  return sampleNetwork(await openEngine('auto'), network, shape, wallsOf(problem));
}

export async function startingField(task: {
  problem: Problem;
  settings: RunSettings;
  seed: number;
  shape: number[];
}): Promise<Field> {
  const { problem, settings, seed, shape } = task;
  const { network } = await preparedNetwork(await openEngine('auto'), problem, settings, seed);
  return networkField({ problem, network: networkFromReduced(problem, network), shape });
}

export function compareFields({
  problem,
  first,
  second,
}: {
  problem: Problem;
  first: Field;
  second: Field;
}): FieldComparison {
  return compareAligned(problem, first, second);
}

export function verifyState({ state, field }: { state: State; field: Field }): Verification {
  const own = problemFrom(state.problem);
  if (!own.domain.cell) return verify({ ...state, problem: own }, field);
  // The flow cannot change the cell, so it runs in the box of the verdict, held fixed.
  const judged = inJudgedBox(field);
  const problem = fixedIn(own, judged.lengths);
  const volume = volumeOf(problem);
  const result = verify({ ...state, problem, energy: volume * state.energy }, judged);
  return { ...result, energy: result.energy / volume, finiteDifferenceEnergy: result.finiteDifferenceEnergy / volume };
}

export function randomField({ problem, shape, seed }: { problem: Problem; shape: number[]; seed: number }): Field {
  return fromReduced(problem, randomStart(problem, shape, seed));
}

export type Recalled = Trace & { retrainedOn?: string };

/** On the engine that first trained it, or else the best that this machine has. */
export async function retrain(task: {
  problem: Problem;
  settings: RunSettings;
  seed: number;
  engine: string;
}): Promise<Recalled> {
  const { settings, seed } = task;
  const problem = startingProblem(task.problem, settings, seed);
  const engine = await openEngine((['wasm', 'reference'] as const).find((name) => name === task.engine) ?? 'auto');
  const { network } = startingNetwork(problem, settings, seed);
  const { history, divergence } = await new Trainer(engine, network, problem, settings.training, seed).train();
  const trained = networkFromReduced(problem, network);
  const stored = { ...trained, weights: trained.weights.map(Math.fround) };
  return { history, network: divergence ? undefined : stored, retrainedOn: engine.name };
}
