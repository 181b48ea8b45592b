import { readImportedField } from '../../../db/operations/read-work.ts';
import { reduce } from '../../functional/reduced.ts';
import { variablesOf } from '../../functional/variables.ts';
import type { FieldComparison } from '../../landscape/identity/compare.ts';
import { type Comparison, relativeGap } from '../../model/catalog.ts';
import { alignedPattern } from '../../model/defects.ts';
import { ConflictError, InputError } from '../../model/errors.ts';
import { type Field, MAX_GRID_DIM, massOf, type Problem } from '../../model/problem.ts';
import { boxOf, problemFrom } from '../../model/problem-json.ts';
import { sectionProblem } from '../../model/section.ts';
import { startFrom } from '../../model/start.ts';
import { gridFor, regimeOf, startingProblem } from '../../regimes/choose.ts';
import { pictureGrid } from '../../regimes/gridless.ts';
import type { Catalog } from '../../wire/service.ts';
import { continuedField } from '../continued-field.ts';
import { pointOf } from './continuations.ts';
import type { FieldReader } from './field-reader.ts';
import { type MovieFile, movieFiles, type Step } from './movie.ts';
import type { Reader } from './reader.ts';
import { recentAnswers } from './recent.ts';

export const RUN_STAGES = ['initial', 'trained', 'refined'] as const;
export type RunStage = (typeof RUN_STAGES)[number];
export const COMPARED_PARTS = ['aligned', 'difference'] as const;
export type ComparedPart = (typeof COMPARED_PARTS)[number];

/** Keeps the box's proportions. */
function capped(shape: readonly number[], maxSide: number): number[] {
  const scale = Math.min(1, maxSide / Math.max(...shape));
  return shape.map((side) => Math.max(Math.min(side, 4), Math.round(scale * side)));
}

/** A state's own axes come first, where the box's are alike. */
function firstSection(problem: Problem): number[] {
  const shape = pictureGrid(sectionProblem(problem, [0, 1, 2]));
  return problem.domain.lengths.map((_, axis) => shape[axis] ?? 1);
}

/** The problem whose symmetries may bring a state of the second onto one of the first. */
function problemToAlignIn(first: Problem, second: Problem): Problem {
  const [one, other] = [first, second].map((problem) => variablesOf(problem).join(', '));
  if (one !== other)
    throw new InputError(`These states are in different variables, ${one} against ${other}. Choose two with the same.`);
  // It is the second state that moves, and it must stay a state of its own energy.
  if ([first, second].some(({ energy, fields }) => energy.formula !== undefined || fields[0].mass === undefined))
    return second;
  // Exchanging the phases is a symmetry only if it is the same one in both problems.
  const problem = reduce(first).hasNegation ? second : first;
  if (reduce(problem).hasNegation && massOf(first) !== massOf(second))
    throw new InputError(
      'These states are in different variables. Choose two of one functional, with phases about the same middle.',
    );
  return problem;
}

/** Fields made for looking at: smaller, moved, rebuilt from a run, or drawn. The costly ones are cached. */
export class Views {
  private readonly comparisons = recentAnswers<FieldComparison>({ max: 4 });

  constructor(
    private readonly reader: Reader,
    private readonly fields: FieldReader,
  ) {}

  async shrink(field: Field, maxSide: number): Promise<Field> {
    const shape = capped(field.shape, maxSide);
    return String(shape) === String(field.shape) ? field : this.fields.analyst.run('resampleField', [field, shape]);
  }

  async runPicture(id: string, stage: RunStage, maxSide: number, size: number, shown?: string): Promise<Uint8Array> {
    const { problemId, stateId, alignment } = await this.reader.run(id);
    const { problem } = await this.reader.problem(problemId);
    const own = stage === 'refined' && stateId ? (await this.reader.state(stateId)).pattern : undefined;
    const pattern = own && alignment && alignedPattern(own, alignment, problem.lengths);
    return this.fields.analyst.draw(problem, await this.runField(id, stage, maxSide), size, { pattern, shown });
  }

  async point(campaignId: string, pointId: string): ReturnType<typeof pointOf> {
    return pointOf(this.reader.queries, await this.reader.campaign(campaignId), pointId);
  }

  async pointPicture(campaignId: string, pointId: string, size: number, shown?: string): Promise<Uint8Array> {
    const { problem, field } = await this.point(campaignId, pointId);
    return this.fields.analyst.draw(problem, field, size, { shown });
  }

  /** Of any field of this state's problem. */
  async pictureBeside(stateId: string, field: Field, size: number, shown?: string): Promise<Uint8Array> {
    return this.fields.analyst.draw((await this.reader.state(stateId)).problem, field, size, { shown });
  }

  async figure(stateId: string, shown?: string): Promise<string> {
    return this.fields.analyst.figure(await this.reader.state(stateId), await this.fields.field(stateId), shown);
  }

  movie(catalog: Catalog, steps: readonly Step[], stem: string): Promise<AsyncIterable<MovieFile>> {
    return movieFiles(catalog, this.fields.analyst, steps, stem);
  }

  /** The aligned field is the second state's, and is coloured by its phases. A difference is on the first's scale. */
  async comparisonPicture(
    firstId: string,
    secondId: string,
    part: ComparedPart,
    size: number,
    shown?: string,
  ): Promise<Uint8Array> {
    const { [part]: field, alignment } = await this.compare(firstId, secondId);
    const isDifference = part === 'difference';
    const { problem, pattern } = await this.reader.state(isDifference ? firstId : secondId);
    const look = isDifference
      ? { isDifference }
      : { pattern: pattern && alignedPattern(pattern, alignment, problem.lengths) };
    return this.fields.analyst.draw(problem, field, size, { ...look, shown });
  }

  /** A run keeps no field. These come from its seed, its weights, and its state moved to where the run had it. */
  async runField(id: string, stage: RunStage, maxSide: number): Promise<Field> {
    const { reader, fields } = this;
    const run = await reader.run(id);
    const { campaignId, problemId, seed, stateId, alignment, status } = run;
    const [{ settings }, entry] = await Promise.all([reader.campaign(campaignId), reader.problem(problemId)]);
    const own = problemFrom(entry.problem);
    const problem = startingProblem(own, settings, seed);
    const shape = capped(
      problem.domain.dim > MAX_GRID_DIM ? firstSection(problem) : gridFor(problem, settings),
      maxSide,
    );
    if (stage === 'trained') return fields.analyst.run('networkField', [problem, await fields.network(id), shape]);
    if (stage === 'initial') {
      const start = startFrom(run);
      if (start.kind === 'imported') return (await readImportedField(reader.queries, campaignId, start.name)) as Field;
      if (start.kind === 'guess') {
        const first = await fields.analyst.run('guessedField', [{ problem: own, settings, seed }, start.guess, shape]);
        if (!first) throw new ConflictError(`Run ${id} keeps none of the fields that it tried. Look at its state.`);
        return first;
      }
      if (run.search && 'point' in run.search && run.search.point)
        return (await this.point(campaignId, run.search.point)).field;
      if (start.kind !== 'random') {
        const from = 'from' in start ? start.from : undefined;
        if (!from) return this.runField(id, 'refined', maxSide);
        return (await continuedField(reader.queries, own, { ...start, from })) ?? fields.field(from);
      }
      return fields.analyst.run('startingField', [{ problem, settings, seed }, shape]);
    }
    if (stateId && !regimeOf(own, settings).hasOneGrid) return fields.field(stateId);
    if (!stateId || !alignment) throw new ConflictError(`Run ${id} is ${status} and has no refined field.`);
    return fields.analyst.run('moveField', [problem, await fields.field(stateId), alignment, shape]);
  }

  async compare(firstId: string, secondId: string): Promise<Comparison & FieldComparison> {
    const { reader, fields } = this;
    const [first, second] = await Promise.all([reader.state(firstId), reader.state(secondId)]);
    if (first.problem.dim > MAX_GRID_DIM)
      throw new InputError('States are compared in up to 4 dimensions. Export their sections, and import those.');
    if (String(first.problem.lengths) !== String(second.problem.lengths)) {
      const [one, other] = [first, second].map(({ problem }) => problem.lengths.join('×'));
      throw new InputError(`These states are in different boxes, ${one} and ${other}. Choose two in the same box.`);
    }
    if (String(first.problem.boundary) !== String(second.problem.boundary))
      throw new InputError('These states have different walls. Choose two with the same boundary.');
    if (first.problem.shape !== second.problem.shape || first.problem.inside !== second.problem.inside)
      throw new InputError('These states are in different shapes. Choose two in the same one.');
    const problem = problemToAlignIn(boxOf(first), boxOf(second));
    const key = [first, second].map(({ id, createdAt, earlier }) => `${id} ${createdAt} ${earlier?.length}`).join();
    const compared = await this.comparisons(key, async () =>
      fields.analyst.run('compareAligned', [problem, await fields.field(firstId), await fields.field(secondId)]),
    );
    return { ...compared, relativeEnergy: Math.abs(relativeGap(first.energy, second.energy)) };
  }
}
