import { createRequire } from 'node:module';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { InputError, messageOf } from '../model/errors.ts';
import { packageRoot } from '../model/package.ts';
import { BUILD_COMMAND } from './build.ts';
import { obtainAddon } from './obtain.ts';
import { usualPlaces } from './places.ts';

export interface NativeNetwork {
  width: number;
  blocks: number;
  lengths: Float64Array;
  frequencies: Float64Array;
}

export interface NativeLoss {
  interiorCount: number;
  /** As `packWell` lays it out. */
  well: Vector;
  gradientCoefficient: number;
  mass: number;
  multiplier: number;
  penalty: number;
  boundaryWeight: number;
  stashBytes: number;
}

type Vector = Float64Array;

/** The hot loops for one instruction set. src/kernels.h documents them. */
export interface Kernels {
  /** Leaves activations in `stash`, as far as they fit. A pull-back at the same weights and points may be given it. */
  values(network: NativeNetwork, weights: Vector, points: Vector, out: Vector, stash: Vector): void;
  lossGradient(
    network: NativeNetwork,
    weights: Vector,
    points: Vector,
    loss: NativeLoss,
    gradient: Vector,
    terms: Vector,
  ): void;
  pullBack(
    network: NativeNetwork,
    weights: Vector,
    points: Vector,
    seeds: Vector,
    gradient: Vector,
    stash: Vector,
  ): void;
  /** `constants` are the two decays, the rate and the floor. */
  adamStep(constants: Vector, gradient: Vector, weights: Vector, momentum: Vector, variance: Vector): void;
  /** `out` may be `input`. The two flags are 0 or 1. */
  transformAxis(input: Vector, out: Vector, side: number, stride: number, isWall: number, isInverse: number): void;
  forward(shape: readonly number[], input: Vector, re: Vector, im: Vector): void;
  inverse(shape: readonly number[], re: Vector, im: Vector, out: Vector): void;
  filter(shape: readonly number[], input: Vector, symbol: Vector, re: Vector, im: Vector, out: Vector): void;
  /** These two do their arithmetic in float32. */
  transformAxisRoughly: Kernels['transformAxis'];
  filterRoughly: Kernels['filter'];
  dots(left: readonly Vector[], right: readonly Vector[], out: Vector): void;
  combine(out: readonly Vector[], input: readonly Vector[], coefficients: Vector): void;
  addWell(well: Vector, u: Vector, gradient: Vector, profile: Vector, sums: Vector): void;
  /** out = keep·out + weights·(input − shift). */
  weigh(out: Vector, keep: number, weights: Vector, input: Vector, shift: number): void;
  /** Takes away the mean. */
  centre(values: Vector): void;
  /** The change for each cell along one axis. `out` may not be `input`. */
  slope(input: Vector, out: Vector, side: number, stride: number, isWall: number): void;
  /** out += weights·Bᵀ gains B (weights·input), in float32. B is the product of each axis's `waves`, a row for each. */
  addLongWavesRoughly(
    shape: readonly number[],
    waves: readonly Vector[],
    gains: Vector,
    weights: Vector,
    input: Vector,
    out: Vector,
  ): void;
  /** `field/derivative.ts` explains the gains. `out` may be `input`. */
  differentiate(
    input: Vector,
    out: Vector,
    side: number,
    stride: number,
    isWall: number,
    isAdjoint: number,
    gains: Vector,
  ): void;
  /** As `packTape` lays it out. */
  runTape(
    tape: Vector,
    registers: number,
    count: number,
    inputs: readonly Vector[],
    outputs: readonly Vector[],
    sums: Vector,
  ): void;
  /**
   * Multiplies each block of `from` × `stride` numbers by the matrix that `picks` names for it, which has `to` rows and
   * lies column by column. `out` may not be `input`.
   */
  multiplyAlong(
    matrices: Vector,
    picks: Vector,
    from: number,
    to: number,
    stride: number,
    input: Vector,
    out: Vector,
  ): void;
  elementsToAlignment(array: Vector): number;
}

export interface Addon {
  /** Every instruction set that this processor runs, best first. */
  available: Record<string, Kernels>;
  instructionSet?: string;
  kernels?: Kernels;
  /** The binary that was loaded. */
  file?: string;
  /** Why there are no kernels, and the remedy. */
  absence?: string;
}

type Whereabouts = Pick<Addon, 'file' | 'absence'>;

/** A benchmark may load two releases into one process, each with its own kernels. */
const WHEREABOUTS_KEY = `ritzscape.addon ${packageRoot}`;

let loaded: Addon | undefined;

function search(): Whereabouts {
  try {
    return { file: obtainAddon(usualPlaces()) };
  } catch (error) {
    return { absence: messageOf(error) };
  }
}

/** Threads inherit the answer, so that they use the engine which their process announced. */
function locate(): Whereabouts {
  const whereabouts = (getEnvironmentData(WHEREABOUTS_KEY) as Whereabouts | undefined) ?? search();
  setEnvironmentData(WHEREABOUTS_KEY, whereabouts);
  return whereabouts;
}

function load(choice: string | undefined): Addon {
  if (choice === 'off') {
    const remedy = `Unset it to use the kernel, which is built on first use, or ahead of that by: ${BUILD_COMMAND}`;
    return { available: {}, absence: `RITZSCAPE_NATIVE is off. ${remedy}` };
  }
  const { file, absence } = locate();
  if (!file) return { available: {}, absence };
  const available: Record<string, Kernels> = createRequire(import.meta.url)(file);
  const names = Object.keys(available);
  const instructionSet = choice || names[0];
  if (!names.includes(instructionSet)) {
    throw new InputError(
      `RITZSCAPE_NATIVE: this processor has no "${choice}" kernel. Use one of: ${names.join(', ')}, off.`,
    );
  }
  return { available, instructionSet, kernels: available[instructionSet], file };
}

/** The first call may compile the kernels, which blocks for some seconds. */
export function addon(): Addon {
  loaded ??= load(process.env.RITZSCAPE_NATIVE);
  return loaded;
}
