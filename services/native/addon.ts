import { createRequire } from 'node:module';
import { join } from 'node:path';
import { InputError, messageOf } from '../model/errors.ts';
import { packageRoot } from '../model/package.ts';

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
  values(network: NativeNetwork, weights: Vector, points: Vector, out: Vector): void;
  lossGradient(
    network: NativeNetwork,
    weights: Vector,
    points: Vector,
    loss: NativeLoss,
    gradient: Vector,
    terms: Vector,
  ): void;
  pullBack(network: NativeNetwork, weights: Vector, points: Vector, seeds: Vector, gradient: Vector): void;
  /** `out` may be `input`. The two flags are 0 or 1. */
  transformAxis(input: Vector, out: Vector, side: number, stride: number, isWall: number, isInverse: number): void;
  forward(shape: readonly number[], input: Vector, re: Vector, im: Vector): void;
  inverse(shape: readonly number[], re: Vector, im: Vector, out: Vector): void;
  filter(shape: readonly number[], input: Vector, symbol: Vector, re: Vector, im: Vector, out: Vector): void;
  dots(left: readonly Vector[], right: readonly Vector[], out: Vector): void;
  combine(out: readonly Vector[], input: readonly Vector[], coefficients: Vector): void;
  addWell(well: Vector, u: Vector, gradient: Vector, profile: Vector, sums: Vector): void;
  /** out = keep·out + weights·(input − shift). */
  weigh(out: Vector, keep: number, weights: Vector, input: Vector, shift: number): void;
  elementsToAlignment(array: Vector): number;
}

export interface Addon {
  /** Every instruction set that this processor runs, best first. */
  available: Record<string, Kernels>;
  instructionSet?: string;
  kernels?: Kernels;
  /** Why there are no kernels. */
  absence?: string;
}

let loaded: Addon | undefined;

function load(choice: string | undefined): Addon {
  if (choice === 'off') return { available: {}, absence: 'RITZSCAPE_NATIVE is off' };
  let available: Record<string, Kernels>;
  try {
    available = createRequire(import.meta.url)(join(packageRoot, 'services/native/build/Release/ritzscape.node'));
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND';
    return { available: {}, absence: isMissing ? 'it has not been built' : messageOf(error) };
  }
  const names = Object.keys(available);
  const instructionSet = choice || names[0];
  if (!names.includes(instructionSet)) {
    throw new InputError(
      `RITZSCAPE_NATIVE: this processor has no "${choice}" kernel. Use one of: ${names.join(', ')}, off.`,
    );
  }
  return { available, instructionSet, kernels: available[instructionSet] };
}

export function addon(): Addon {
  loaded ??= load(process.env.RITZSCAPE_NATIVE);
  return loaded;
}
