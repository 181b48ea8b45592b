// A piscina task. It stands apart from the analyses so that a first picture need not wait for them to load.

import type { State } from '../../model/catalog.ts';
import type { Field } from '../../model/problem.ts';
import type { ProblemJson } from '../../model/problem-json.ts';
import { fieldSvg } from '../../pictures/field-svg.ts';
import { type Look, renderField } from '../../pictures/png.ts';

export default function draw([size, problem, field, look]: [number, ProblemJson, Field, Look]): Uint8Array {
  return renderField(problem, field, size, look);
}

export function figure([state, field, shown]: [State, Field, string?]): string {
  return fieldSvg(state, field, shown);
}
