// What a periodic pattern is as a crystal. These names are part of the API: add to them, never rename.

export const PHASE_NAMES = [
  ...['uniform', 'lamellar', 'hexagonal', 'square', 'bcc', 'fcc', 'hcp', 'A15'],
  ...['single gyroid', 'double gyroid', 'double diamond', 'Fddd', 'perforated lamellar'],
];

export interface Cell {
  /** A side for each dimension that the crystal varies in: one for layers, two for tubes, none if it is uniform. */
  lengths: number[];
  /** In degrees: α, β and γ of a 3D crystal, or γ of a 2D one. */
  angles: number[];
}

/** As in the International Tables, such as 230 and "Ia-3d", or 17 and "p6mm". */
export interface SymmetryGroup {
  number: number;
  symbol: string;
}

/** The waves of one wave number, which a powder shows as one ring. */
export interface Reflection {
  /** Miller indices in the conventional cell, of the strongest of them. */
  indices: number[];
  q: number;
  /** The sum of their squared amplitudes, as a share of the strongest ring's. */
  intensity: number;
  multiplicity: number;
}

export interface Crystal {
  /** Its common name, if group and topology give one. */
  phase: string | null;
  /** Of a 3D crystal. */
  spaceGroup?: SymmetryGroup;
  /** Of a 2D crystal, and of tubes in 3D. */
  planeGroup?: SymmetryGroup;
  /** The conventional cell. */
  cell: Cell;
  /** The field is within this share of its own spread of one with that symmetry, in root mean square. */
  symmetryTolerance: number;
  /** The first rings, by wave number. */
  peaks: Reflection[];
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
  return [crystal.phase ?? 'unnamed', describeGroup(crystal), cell && `cell ${cell}`].filter(Boolean).join(', ');
}

/** How many of the cell a stored box holds. The axes that the crystal varies along come first. */
export function cellsIn(box: readonly number[], { lengths, angles }: Cell): number {
  const [a = 0, b = 0, c = 0] = angles.map((angle) => Math.cos((angle * Math.PI) / 180));
  const skew = Math.sqrt(1 - a * a - b * b - c * c + 2 * a * b * c);
  return Math.round(lengths.reduce((count, length, axis) => (count * box[axis]) / length, 1 / skew));
}
