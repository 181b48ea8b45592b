// From printed coordinates to the side of the box that was meant.
import { digitsOf, roundest } from '../../input/numbers.ts';
import type { EvenAxis } from './even-axis.ts';

const SINGLE_PRECISION = 1.2e-7;
/** A rounder side is taken only if it would lie this near by chance less often than this. */
const COINCIDENCE = 0.05;

export interface Side {
  length: number;
  /** How far it may be from the true one, as a share of it. */
  slack: number;
  /** The chance that a side which is not round would pass for one as round. */
  chance: number;
}

/** Of the spacing, as a share of it. */
function slackOf({ side, spacing, scatter }: EvenAxis): number {
  const digits = spacingDigits(spacing);
  // A file that gives its spacing, and not each coordinate, shows no scatter however it rounded it.
  const printed = digits >= 4 ? (0.5 * lastPlace(spacing, digits)) / spacing : 0;
  return Math.max(SINGLE_PRECISION, printed, (2 * scatter) / (spacing * (side - 1)));
}

function lastPlace(value: number, digits: number): number {
  return 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
}

export function spacingDigits(spacing: number): number {
  return digitsOf(roundest(spacing, SINGLE_PRECISION * spacing));
}

/** A round number, or a round multiple of π, where that is no coincidence. Otherwise it keeps every digit. */
export function sideOf(axis: EvenAxis, cells: number): Side {
  const measured = cells * axis.spacing;
  const slack = slackOf(axis);
  const inUnitsOf = (unit: number): Side => {
    const count = roundest(measured / unit, (slack * measured) / unit);
    return { length: count * unit, slack, chance: (2 * slack * count) / lastPlace(count, digitsOf(count)) };
  };
  const [plain, turns] = [inUnitsOf(1), inUnitsOf(Math.PI)];
  const best = 10 * turns.chance < plain.chance && digitsOf(turns.length / Math.PI) <= 3 ? turns : plain;
  return best.chance < COINCIDENCE ? best : { length: roundest(measured, 2e-16 * measured), slack, chance: 1 };
}
