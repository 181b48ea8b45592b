// What a problem's walls and shape are.

import { AXIS_NAMES } from './problem.ts';

export const ROUND_SHAPES = ['disc', 'ball', 'cylinder'] as const;
export type RoundShape = (typeof ROUND_SHAPES)[number];

/** Of a face of the box, such as "y-". */
export function faceOf(face: string): { axis: number; isHigh: boolean } {
  return { axis: AXIS_NAMES.indexOf(face.slice(0, -1)), isHigh: face.endsWith('+') };
}
