import { quartic, type Well } from '../../functional/well.ts';
import { UnavailableError } from '../../model/errors.ts';
import type { Architecture } from '../../model/network.ts';
import { Random } from '../../model/random.ts';
import { layoutOf } from '../network.ts';
import type { Batch, Engine, LossParameters } from './engine.ts';
import { referenceEngine } from './reference.ts';

/** Well above float32's rounding, which σ'' magnifies where z is near zero. */
const TOLERANCE = 3e-4;
/** With a term of each kind, and values on both sides of the floor. */
const WELL: Well = { ...quartic(), entropies: [{ weight: 0.5, at: 0.5, slope: 0.5, floor: 0.45 }] };
const LOSS: LossParameters = {
  gradientCoefficient: 0.04,
  well: WELL,
  mass: 0.3,
  multiplier: 0.2,
  penalty: 3,
  boundaryWeight: 2,
};
const LENGTHS = [1, 1.3];
const FREQUENCIES = [
  [1, 0],
  [0, 2],
  [3, -1],
];
const FACE_POINTS = 4;

export interface CheckSize {
  width: number;
  points: number;
}

export const CPU_CHECK: CheckSize = { width: 5, points: 9 };
/** TensorFlow.js keeps tensors of under 1,000 numbers on the CPU, so a smaller check would miss the GPU. */
export const GPU_CHECK: CheckSize = { width: 36, points: 171 };

export interface CheckedEngine extends Engine {
  /** The largest difference from the reference, relative to its largest entry. */
  gradientError: number;
}

export function relativeGap(actual: Float64Array, expected: Float64Array): number {
  const largest = (values: Float64Array): number => values.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  return largest(expected.map((each, at) => each - actual[at])) / largest(expected);
}

async function gapFromReference(engine: Engine, { width, points }: CheckSize): Promise<number> {
  const architecture: Architecture = { width, blocks: 1, lengths: LENGTHS, frequencies: FREQUENCIES };
  const random = new Random(1, 'gradient check');
  const weights = new Float64Array(layoutOf(architecture).count).map(() => (0.5 * random.normal()) / Math.sqrt(width));
  const batch: Batch = {
    interiorCount: points,
    points: new Float64Array(LENGTHS.length * (points + FACE_POINTS)).map(() => random.uniform()),
  };
  const differentiate = async (each: Engine): Promise<Float64Array[]> => {
    const gradient = new Float64Array(weights.length);
    const pulled = new Float64Array(weights.length);
    const evaluator = each.evaluator(architecture);
    const { energy, mean, boundary } = await evaluator.lossGradient(weights, batch, LOSS, gradient);
    await evaluator.pullBack(weights, batch.points, batch.points.slice(0, points + FACE_POINTS), pulled);
    return [gradient, pulled, Float64Array.of(energy, mean, boundary)];
  };
  const [actual, expected] = [await differentiate(engine), await differentiate(referenceEngine)];
  return Math.max(...actual.map((part, at) => relativeGap(part, expected[at])));
}

/** Refuses an engine whose loss or gradient is not the reference engine's. */
export async function checkGradient(engine: Engine, size: CheckSize, remedy: string): Promise<CheckedEngine> {
  return acceptGap(engine, await gapFromReference(engine, size), remedy);
}

export function acceptGap(engine: Engine, gradientError: number, remedy: string): CheckedEngine {
  if (gradientError <= TOLERANCE) return { ...engine, gradientError };
  throw new UnavailableError(
    `The engine ${engine.name} computes a wrong gradient: it is off by ${gradientError.toExponential(1)}, ` +
      `where ${TOLERANCE.toExponential(0)} is allowed. ${remedy}`,
  );
}
