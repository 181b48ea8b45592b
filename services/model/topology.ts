import { z } from 'zod';
import { MORPHOLOGIES } from './choices.ts';
import { axisFlags, count, numbers, real, text } from './values.ts';

const phaseSchema = z.strictObject({
  sign: real,
  volumeFraction: real,
  /** For each connected component, the number of independent directions it wraps around. */
  ranks: numbers,
  eulerCharacteristic: real,
  /** With walls, for each piece in the box, those that it touches: bit 2i for the low wall of axis i, and 2i + 1 for the high. */
  contacts: numbers.optional(),
});

/** With walls, the morphology, ranks and Euler characteristics are those of the mirrored field. */
export const topologySchema = z.strictObject({
  morphology: z.enum(MORPHOLOGIES),
  /** Sign of the phase inside a droplet, tube or perforated layer; otherwise 0. */
  enclosed: real,
  /** How many layers, droplets or tubes there are. Of layers parallel to walls, how many interfaces. */
  count: real,
  /** Integer normal of a layer, in box periods; otherwise empty. */
  normal: numbers,
  /** Integer axis of a tube, or of columns with junctions; otherwise empty. In 4D a tube may have a second one. */
  axis: numbers,
  secondAxis: numbers,
  area: real,
  /** Of the interface: 2 for a sphere, 0 for a tube, −4 for the Schwarz P surface. */
  eulerCharacteristic: real,
  phases: z.array(phaseSchema),
  /** Present if a piece of a droplet pattern is far from round. */
  isElongated: z.boolean().optional(),
  /**
   * Present if domains meet at points or along lines, as a checkerboard's do. Neither phase passes through such a
   * junction, and the morphology is `mixed`.
   */
  hasJunctions: z.boolean().optional(),
  /** For each axis, whether it has walls. Absent if none has, and for the uniform state. */
  walls: axisFlags.optional(),
  /** Above four dimensions, the axes that it varies along. Directions, ranks, walls and characteristics are those of the pattern on these. */
  varies: z.array(count).optional(),
  /** For a typed energy, what the state is called, where the rest does not say it. With several fields, the rest is of one of them. */
  label: text.optional(),
});

export type Phase = z.infer<typeof phaseSchema>;
export type Topology = z.infer<typeof topologySchema>;
