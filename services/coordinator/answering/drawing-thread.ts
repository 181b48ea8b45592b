// A piscina task. It stands apart from the analyses so that a first picture need not wait for them to load.

import type { Pattern } from '../../model/pattern.ts';
import type { Field } from '../../model/problem.ts';
import type { ProblemJson } from '../../model/problem-json.ts';
import { renderPng } from '../../pictures/png.ts';
import { toDrawn } from '../../pictures/scale.ts';

export interface Look {
  /** Set if the field is the difference of two. */
  isDifference?: boolean;
  /** Its defects are marked. */
  pattern?: Pattern;
}

export default function draw([size, problem, field, look]: [number, ProblemJson, Field, Look]): Uint8Array {
  return renderPng(toDrawn(problem, field, look.isDifference), size, look.pattern);
}
