// Which runs can share a batch, and what they hold on the device. It does not load TensorFlow.js.
import { reduce } from '../../functional/reduced.ts';
import type { Architecture } from '../../model/network.ts';
import { type Problem, product } from '../../model/problem.ts';
import type { TrainingSettings } from '../../model/settings.ts';
import { bytesPerPoint } from '../engines/tensor-memory.ts';
import { ERROR_PROBES } from '../history.ts';
import { latticeShape } from '../losses.ts';
import { layoutOf } from '../network.ts';
import { samplingGrid } from '../sampling.ts';
import { lbfgsPointsOf } from '../training-rules.ts';

/** Beyond this, the launches are shared well enough, and a worker would only hoard runs. */
export const MOST_MEMBERS = 128;
/** The numbers that drawing a point and its loss take: for its index and well, and for each axis. */
const SAMPLING_NUMBERS = { each: 256, eachAxis: 160 };
/** Adam's state and update, the gradient, and each layer's own copies. */
const WEIGHT_COPIES = 24;

export interface Footprint {
  /** Runs with the same one can train together. */
  kind: string;
  architecture: Architecture;
  /** For Adam, and for L-BFGS if it runs: the sides of the grid, or the number of scattered points. */
  stages: (number[] | number)[];
}

/** The grid that a loss is measured on, unless its points are scattered. */
export function gridOf(problem: Problem, { sampling }: TrainingSettings, points: number): number[] | undefined {
  if (reduce(problem).gradientCoefficient === undefined) return latticeShape(problem, points);
  return sampling === 'grid' ? samplingGrid(problem.domain.lengths, points) : undefined;
}

/** The smallest grid that holds each of these. */
export function enclosing(shapes: number[][]): number[] {
  return shapes[0].map((_, axis) => Math.max(...shapes.map((shape) => shape[axis])));
}

/** The others are padded to this one. */
export function widest(architectures: Architecture[]): Architecture {
  return architectures.reduce((most, each) => (each.frequencies.length > most.frequencies.length ? each : most));
}

/** None where a run must train alone. A population has no face points for the boundary-penalty mode, and no formulas. */
export function footprintOf(
  problem: Problem,
  architecture: Architecture,
  settings: TrainingSettings,
): Footprint | undefined {
  const { width, blocks, frequencies } = architecture;
  const { well, gradientCoefficient, general } = reduce(problem);
  if (frequencies.length === 0 || general) return undefined;
  const terms = [well.polynomial.length, well.entropies.length, gradientCoefficient === undefined];
  const counts = settings.lbfgsSteps > 0 ? [settings.points, lbfgsPointsOf(settings)] : [settings.points];
  return {
    kind: JSON.stringify([problem.domain.dim, width, blocks, terms, Object.entries(settings).sort()]),
    architecture,
    stages: counts.map((points) => gridOf(problem, settings, points) ?? points),
  };
}

/** What each of two runs of one kind takes once they are padded to the same size. */
export function padded(a: Footprint, b: Footprint): Footprint {
  return {
    kind: a.kind,
    architecture: widest([a.architecture, b.architecture]),
    stages: a.stages.map((stage, at) => (Array.isArray(stage) ? enclosing([stage, b.stages[at] as number[]]) : stage)),
  };
}

/** The stages add up, since a backend may keep the buffers of one while it runs the next. */
export function bytesOf({ architecture, stages }: Footprint): number {
  const points = stages.reduce<number>((sum, stage) => sum + product([stage].flat()), ERROR_PROBES);
  const transforms = stages
    .filter(Array.isArray)
    .flat()
    .reduce((sum, side) => sum + 2 * side ** 2, 0);
  const sampling = points * (SAMPLING_NUMBERS.each + SAMPLING_NUMBERS.eachAxis * architecture.lengths.length);
  const numbers = sampling + transforms + WEIGHT_COPIES * layoutOf(architecture).count;
  return points * bytesPerPoint(architecture) + Float32Array.BYTES_PER_ELEMENT * numbers;
}

/** How many such runs train at once in so much memory. With 0, each trains alone, in chunks. */
export function membersIn(memoryBytes: number, footprint: Footprint | undefined): number {
  return footprint ? Math.min(MOST_MEMBERS, Math.floor(memoryBytes / bytesOf(footprint))) : 0;
}
