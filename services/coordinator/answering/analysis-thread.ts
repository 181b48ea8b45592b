// The sums behind queries, for the analyst's threads.

import type { Trace } from '../../../db/trace.ts';
import { inReducedVariables, inUserVariables } from '../../energy/symmetry/group.ts';
import { resampleSection } from '../../field/axes.ts';
import { componentsOf } from '../../field/components.ts';
import { interpolant } from '../../field/series-point.ts';
import { rangeOf } from '../../field/statistics.ts';
import { align } from '../../field/symmetry.ts';
import { encodeNpz } from '../../formats/npz.ts';
import { encodeVti } from '../../formats/vti.ts';
import { fromReduced, toReduced, unitsOf } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import { solveBoundaries } from '../../landscape/crystal/boundary.ts';
import { extruded, inJudgedBox } from '../../landscape/crystal/boxes.ts';
import { randomStart } from '../../landscape/descent/random-start.ts';
import { firstCrystal } from '../../landscape/guesses/crystals/own-cell.ts';
import { firstFieldOf } from '../../landscape/guesses/in-box.ts';
import { nearestBelow } from '../../landscape/identity/align-states.ts';
import { comparable } from '../../landscape/identity/comparable.ts';
import { compareAligned } from '../../landscape/identity/compare.ts';
import type { Aligned } from '../../landscape/identity/distance.ts';
import { readPattern } from '../../landscape/pattern/read-pattern.ts';
import { tracePath } from '../../landscape/saddles/trace.ts';
import { strongestOf } from '../../landscape/shape/classify.ts';
import { verify } from '../../landscape/stability/verify.ts';
import type { State } from '../../model/catalog.ts';
import type { Verification } from '../../model/findings.ts';
import type { Guess } from '../../model/guess.ts';
import type { Network } from '../../model/network.ts';
import type { Alignment } from '../../model/outcomes.ts';
import type { Pattern } from '../../model/pattern.ts';
import { type Field, fixedIn, MAX_GRID_DIM, type Problem, type ReducedField, wallsOf } from '../../model/problem.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { sampledAxes, squeezed } from '../../model/section.ts';
import type { Topology } from '../../model/topology.ts';
import { gridFor, startingProblem } from '../../regimes/choose.ts';
import { openEngine } from '../../ritz/engines/select.ts';
import { valuesAt } from '../../ritz/fields.ts';
import { preparedNetwork } from '../../ritz/fit.ts';
import { networkFromReduced } from '../../ritz/network.ts';
import { sampleNetwork } from '../../ritz/readout.ts';
import { studyState } from '../../worker/study.ts';
import { type Run, trainAlone } from '../../worker/train-network.ts';

async function resampleField(field: Field, shape: number[]): Promise<Field> {
  const { network, walls, through } = field;
  return network
    ? sampleNetwork(await openEngine('auto'), network, shape, walls, through)
    : resampleSection(field, shape);
}

/** Points are in box periods, one after another. Several fields give all the values of each in turn. */
async function evaluateField(field: Field, points: Float64Array): Promise<number[]> {
  if (field.network) return evaluateNetwork(field.network, points);
  const [dim, axes] = [field.shape.length, sampledAxes(field)];
  return componentsOf(squeezed(field))
    .map(interpolant)
    .flatMap((valueAt) =>
      Array.from({ length: points.length / dim }, (_, point) =>
        valueAt(axes.map((axis) => points[point * dim + axis])),
      ),
    );
}

async function evaluateNetwork(network: Network, points: Float64Array): Promise<number[]> {
  const dim = network.architecture.lengths.length;
  const count = points.length / dim;
  const byAxis = points.map((_, at) => points[(at % count) * dim + Math.floor(at / count)]);
  return Array.from(await valuesAt(await openEngine('auto'), network, byAxis));
}

/** Both fields are taken in the problem's variable, and between its walls. */
function alignFields(problem: Problem, first: Field, second: Field, bound: number): Aligned | undefined {
  const unit = unitsOf(problem).field;
  const [from, onto] = [first, second].map((field) => comparable(toReduced(problem, field)));
  const aligned = nearestBelow(problem, from, onto, bound / unit);
  return aligned && { alignment: inUserVariables(problem, aligned.alignment), distance: unit * aligned.distance };
}

function moveField(problem: Problem, field: Field, alignment: Alignment, shape: number[]): Field {
  return fromReduced(problem, align(toReduced(problem, field), inReducedVariables(problem, alignment), shape));
}

async function networkField(problem: Problem, network: Network, shape: number[]): Promise<Field> {
  return sampleNetwork(await openEngine('auto'), network, shape, wallsOf(problem));
}

/** A random start's first field. A network's is sampled on `shape`. */
async function startingField({ problem, settings, seed }: Run, shape: number[]): Promise<Field> {
  if (settings.method === 'grid') return fromReduced(problem, randomStart(problem, gridFor(problem, settings), seed));
  const { network } = await preparedNetwork(await openEngine('auto'), problem, settings, seed);
  const start = networkFromReduced(problem, network);
  return networkField(
    problem,
    start,
    problem.domain.dim > MAX_GRID_DIM ? await liveliestSection(problem, start, shape) : shape,
  );
}

/** A start varies along axes that are drawn at random, and a section on the others would show only its ripples. */
async function liveliestSection(problem: Problem, network: Network, shape: number[]): Promise<number[]> {
  const [side, axes] = [Math.max(...shape), [...shape.keys()]];
  const along = (kept: number[]): number[] => axes.map((axis) => (kept.includes(axis) ? side : 1));
  const spreads: number[] = [];
  for (const axis of axes) {
    const { min, max } = rangeOf((await networkField(problem, network, along([axis]))).values);
    spreads.push(max - min);
  }
  return along(axes.toSorted((a, b) => spreads[b] - spreads[a]).slice(0, 3));
}

function firstInCell(problem: Problem, guess: Guess, maxSide: number): ReducedField | undefined {
  const section = firstCrystal(problem, guess);
  if (!section) return undefined;
  const field = extruded(problem, section);
  const shape = field.shape.map((side) => Math.min(side, maxSide));
  return resampleSection(field, shape);
}

/** The field that a guess went on from. Under a relaxed cell, it has a box and a grid of its own. */
async function guessedField(run: Run, guess: Guess, shape: number[]): Promise<Field | undefined> {
  const first = run.problem.domain.cell
    ? firstInCell(run.problem, guess, Math.max(...shape))
    : await firstFieldOf(run, guess, shape);
  return first && fromReduced(run.problem, first);
}

/** The flow cannot change a cell, so a crystal's runs in the box of its verdict, held fixed. */
function verifyState(state: State, field: Field): Verification {
  const own = problemFrom(state.problem);
  if (!own.domain.cell) return verify({ ...state, problem: own }, field);
  const judged = inJudgedBox(field);
  const problem = fixedIn(own, judged.lengths);
  const volume = volumeOf(problem);
  const result = verify({ ...state, problem, energy: volume * state.energy }, judged);
  return { ...result, energy: result.energy / volume, finiteDifferenceEnergy: result.finiteDifferenceEnergy / volume };
}

function patternOf(problem: Problem, field: Field, topology: Topology): Pattern | undefined {
  return readPattern(strongestOf(toReduced(problem, field)), topology);
}

export type Recalled = Trace & { retrainedOn?: string };

/** On the engine that first trained it, or else the best that this machine has. */
async function retrain(run: Run, firstEngine?: string): Promise<Recalled> {
  const engine = await openEngine((['wasm', 'reference'] as const).find((name) => name === firstEngine) ?? 'auto');
  const { network, divergence, training } = await trainAlone(engine, run);
  const trained = networkFromReduced(startingProblem(run.problem, run.settings, run.seed), network);
  const stored = { ...trained, weights: trained.weights.map(Math.fround) };
  return { history: training.history, network: divergence ? undefined : stored, retrainedOn: engine.name };
}

export const ANALYSES = {
  ...{ resampleField, evaluateField, evaluateNetwork, alignFields, moveField, networkField, startingField },
  ...{ compareAligned, verifyState, retrain, solveBoundaries, tracePath, studyState },
  ...{ patternOf, sampleAsAsked: resampleField, encodeNpz, encodeVti, guessedField },
};

export default function analyse([name, given]: [keyof typeof ANALYSES, unknown[]]): unknown {
  return Reflect.apply(ANALYSES[name], undefined, given);
}
