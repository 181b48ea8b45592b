import { planStudy, type StudyOptions } from '../../input/plan-study.ts';
import type { StudyRow } from '../../model/findings.ts';
import { problemFrom } from '../../model/problem-json.ts';
import type { FieldReader } from './field-reader.ts';
import type { Reader } from './reader.ts';

/** A row for each grid, as soon as it is known. */
export async function* studyConvergence(
  { reader, fields }: { reader: Reader; fields: FieldReader },
  stateId: string,
  options?: StudyOptions,
  signal?: AbortSignal,
): AsyncGenerator<StudyRow> {
  const state = await reader.state(stateId);
  const grids = planStudy(state, options);
  const [entry, field] = [await reader.problem(state.problemId), await fields.field(stateId)];
  const problem = problemFrom(entry.problem);
  for (const grid of grids) yield await fields.analyst.run('studyState', [problem, field, grid], signal);
}
