// A piscina task. It stands apart from the analyses so that a first picture need not wait for them to load.

import type { Field } from '../../model/problem.ts';
import type { ProblemJson } from '../../model/problem-json.ts';
import { renderPng } from '../../pictures/png.ts';
import { toDrawn } from '../../pictures/scale.ts';

export function drawField(task: {
  problem: ProblemJson;
  field: Field;
  size: number;
  isDifference?: boolean;
}): Uint8Array {
  return renderPng(toDrawn(task.problem, task.field, task.isDifference), task.size);
}
