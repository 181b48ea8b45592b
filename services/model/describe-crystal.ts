import type { Cell, Crystal } from './crystal.ts';

export const PHASE_NAMES = [
  ...['uniform', 'lamellar', 'hexagonal', 'square', 'bcc', 'fcc', 'hcp', 'simple cubic', 'A15', 'σ', 'C14', 'C15', 'Z'],
  ...['single gyroid', 'double gyroid', 'double diamond', 'Fddd', 'perforated lamellar'],
];

/** Such as "bcc" or "strained bcc". */
export function describePhaseName({ phase, strainedPhase }: Partial<Crystal>): string | undefined {
  return phase ?? (strainedPhase && `strained ${strainedPhase}`);
}

export function describeGroup({ spaceGroup, planeGroup }: Partial<Crystal>): string | undefined {
  const group = spaceGroup ?? planeGroup;
  return group && `${group.symbol} (${group.number})`;
}

/** Such as "4.60463×4.60463, 120°". Right angles go without saying. */
export function describeCell({ lengths, angles }: Cell): string {
  const sides = lengths.map((length) => length.toPrecision(6)).join('×');
  const degrees = angles.map((angle) => `${Number(angle.toFixed(2))}°`);
  return [sides, ...(degrees.every((each) => each === '90°') ? [] : degrees)].join(', ');
}

export function describeCrystal(crystal: Crystal): string {
  const cell = describeCell(crystal.cell);
  return [describePhaseName(crystal) ?? 'unnamed', describeGroup(crystal), cell && `cell ${cell}`]
    .filter(Boolean)
    .join(', ');
}

/** How many of the cell a stored box holds. The axes that the crystal varies along come first. */
export function cellsIn(box: readonly number[], { lengths, angles }: Cell): number {
  const [a = 0, b = 0, c = 0] = angles.map((angle) => Math.cos((angle * Math.PI) / 180));
  const skew = Math.sqrt(1 - a * a - b * b - c * c + 2 * a * b * c);
  return Math.round(lengths.reduce((count, length, axis) => (count * box[axis]) / length, 1 / skew));
}
