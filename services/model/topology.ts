export const MORPHOLOGIES = [
  'uniform',
  'lamellar',
  'droplet',
  'tubular',
  'perforated',
  'bicontinuous',
  'mixed',
] as const;

export type Morphology = (typeof MORPHOLOGIES)[number];

export interface Phase {
  sign: number;
  volumeFraction: number;
  /** For each connected component, the number of independent directions it wraps around. */
  ranks: number[];
  eulerCharacteristic: number;
  /** With walls, for each piece in the box, those that it touches: bit 2i for the low wall of axis i, and 2i + 1 for the high. */
  contacts?: number[];
}

/** With walls, the morphology, ranks and Euler characteristics are those of the mirrored field. */
export interface Topology {
  morphology: Morphology;
  /** Sign of the phase inside a droplet, tube or perforated layer; otherwise 0. */
  enclosed: number;
  /** How many layers, droplets or tubes there are. Of layers parallel to walls, how many interfaces. */
  count: number;
  /** Integer normal of a layer, in box periods; otherwise empty. */
  normal: number[];
  /** Integer axis of a tube, or of columns with junctions; otherwise empty. In 4D a tube may have a second one. */
  axis: number[];
  secondAxis: number[];
  area: number;
  /** Of the interface: 2 for a sphere, 0 for a tube, −4 for the Schwarz P surface. */
  eulerCharacteristic: number;
  phases: Phase[];
  /** Present if a piece of a droplet pattern is far from round. */
  isElongated?: boolean;
  /**
   * Present if domains meet at points or along lines, as a checkerboard's do. Neither phase passes through such a
   * junction, and the morphology is `mixed`.
   */
  hasJunctions?: boolean;
  /** For each axis, whether it has walls. Absent if none has, and for the uniform state. */
  walls?: boolean[];
  /** Above four dimensions, the axes that it varies along. Directions, ranks, walls and characteristics are those of the pattern on these. */
  varies?: number[];
}

/** Volume fractions that differ by less than this are equal, as far as a grid can tell. */
const EQUAL_VOLUMES = 0.005;

/** Nothing if they fill the box equally. */
export function lesserPhase([low, high]: readonly Phase[]): Phase | undefined {
  if (Math.abs(low.volumeFraction - high.volumeFraction) < EQUAL_VOLUMES) return undefined;
  return low.volumeFraction < high.volumeFraction ? low : high;
}

/** Of one axis: 0 for neither wall, 1 for the low one, 2 for the high one and 3 for both. */
export function wallsTouched(contact: number, axis: number): number {
  return (contact >> (2 * axis)) & 3;
}
