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
  /** Integer axis of a tube; otherwise empty. In 4D a tube may have a second one. */
  axis: number[];
  secondAxis: number[];
  area: number;
  /** Of the interface: 2 for a sphere, 0 for a tube, −4 for the Schwarz P surface. */
  eulerCharacteristic: number;
  phases: Phase[];
  /** Present if a piece of a droplet pattern is far from round. */
  isElongated?: boolean;
  /** For each axis, whether it has walls. Absent if none has, and for the uniform state. */
  walls?: boolean[];
}

/** Of one axis: 0 for neither wall, 1 for the low one, 2 for the high one and 3 for both. */
export function wallsTouched(contact: number, axis: number): number {
  return (contact >> (2 * axis)) & 3;
}
