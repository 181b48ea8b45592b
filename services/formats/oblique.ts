// A cell whose sides do not meet at right angles, which no box here can be.
import { InputError } from '../model/errors.ts';

/** In degrees. It allows for π/2 written as 1.57. */
const RIGHT_ANGLE_SLACK = 0.05;

export function isRightAngle(degrees: number): boolean {
  return Math.abs(degrees - 90) <= RIGHT_ANGLE_SLACK;
}

/** In degrees, the first angle between two of the vectors that is not a right one. */
export function obliqueAngleAmong(vectors: readonly (readonly number[])[]): number | undefined {
  const angleOf = (a: readonly number[], b: readonly number[]): number => {
    const cosine = a.reduce((sum, each, at) => sum + each * b[at], 0) / (Math.hypot(...a) * Math.hypot(...b));
    return (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
  };
  return vectors
    .flatMap((a, at) => vectors.slice(at + 1).map((b) => angleOf(a, b)))
    .find((angle) => Number.isFinite(angle) && !isRightAngle(angle));
}

/** `evidence` opens the message, as in "It states angles = 120". */
export function obliqueCell(evidence: string, degrees?: number, otherwise: string = ''): InputError {
  const angle = degrees === undefined ? '' : `, with an angle of ${Number(degrees.toPrecision(5))}°`;
  const isHexagonal = degrees !== undefined && Math.abs(Math.abs(degrees - 90) - 30) < 0.1;
  const example = isHexagonal ? ' For a hexagonal lattice of side a, that is a by a√3.' : '';
  return new InputError(
    `${evidence}, so its cell is oblique${angle}. Boxes here are rectangular. Resample the field onto a rectangular cell of the same lattice.${example}${otherwise}`,
  );
}
