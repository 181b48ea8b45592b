// A piscina task. It stands apart from the analyses so that a first picture need not wait for them to load.

import type { Field } from '../../model/problem.ts';
import type { ProblemJson } from '../../model/problem-json.ts';
import { renderPng } from '../../pictures/png.ts';
import { toDrawn } from '../../pictures/scale.ts';

export default function draw([size, ...drawn]: [number, ProblemJson, Field, boolean]): Uint8Array {
  return renderPng(toDrawn(...drawn), size);
}
