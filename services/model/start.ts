import type { Guess } from './guess.ts';
import type { Search } from './jobs.ts';
import type { Alignment } from './outcomes.ts';
import type { ProblemJson } from './problem-json.ts';
import type { Stage } from './run-life.ts';

/** Where a run's first field comes from. */
export type Start =
  | { kind: 'random' }
  | { kind: 'guess'; guess: Guess }
  /** From the field of an import, or with a `name`, from that one of the campaign's own starts. */
  | { kind: 'imported'; name?: string }
  /** From a low state of the same problem, in search of a lower one. */
  | { kind: 'hop'; from: string }
  /** From a state at a neighbouring point of a sweep, perhaps with its phases exchanged, or for a typed energy, made into a `twin`. */
  | { kind: 'continued'; from: string; isNegated: boolean; twin?: Alignment }
  /** Only the search that enters the uniform state is from no other. */
  | { kind: 'searched'; from?: string; search: Search };

/** Only random starts count towards coverage. */
export type Origin = Start['kind'];

/** The starts that make up `--runs`. They depend on nothing that the campaign has found. */
export const FRESH_ORIGINS: readonly Origin[] = ['random', 'guess'];

/** A search stays on the saddle that it finds. */
export const STARTS: Record<Origin, { firstStage: Stage; leavesSaddles: boolean }> = {
  random: { firstStage: 'start', leavesSaddles: true },
  guess: { firstStage: 'relax', leavesSaddles: true },
  hop: { firstStage: 'relax', leavesSaddles: true },
  imported: { firstStage: 'relax', leavesSaddles: true },
  continued: { firstStage: 'relax', leavesSaddles: true },
  searched: { firstStage: 'relax', leavesSaddles: false },
};

/** A start as the table of runs and a run's JSON spell it. */
export interface StartColumns {
  origin: Origin;
  sourceStateId?: string | null;
  sourceNegated?: boolean | null;
  sourceTwin?: Alignment | null;
  search?: Search | null;
  guess?: Guess | null;
  ownStart?: string | null;
}

export function startFrom({
  origin,
  sourceStateId,
  sourceNegated,
  sourceTwin,
  search,
  guess,
  ownStart,
}: StartColumns): Start {
  if (origin === 'imported' && ownStart) return { kind: origin, name: ownStart };
  if (origin === 'guess') return { kind: origin, guess: guess as Guess };
  if (origin === 'hop') return { kind: origin, from: sourceStateId as string };
  if (origin === 'searched') return { kind: origin, from: sourceStateId ?? undefined, search: search as Search };
  if (origin === 'continued')
    return {
      kind: origin,
      from: sourceStateId as string,
      isNegated: Boolean(sourceNegated),
      ...(sourceTwin && { twin: sourceTwin }),
    };
  return { kind: origin };
}

export function startColumnsOf(start: Start): StartColumns {
  const absent = {
    from: undefined,
    isNegated: false,
    twin: undefined,
    search: undefined,
    guess: undefined,
    name: undefined,
  };
  const { kind, from, isNegated, twin, search, guess, name } = { ...absent, ...start };
  return {
    origin: kind,
    sourceStateId: from,
    sourceNegated: isNegated || undefined,
    sourceTwin: twin,
    search,
    guess,
    ownStart: name,
  };
}

export interface PlannedRuns {
  problemId: string;
  /** Set if the problem is none of the campaign's own, and so may be new to the catalog. */
  newProblem?: ProblemJson;
  start: Start;
  /** One, unless it is given. */
  count?: number;
  /** What to know before trusting their results. */
  warnings?: string[];
  /** Those of the runs, counted from 0, that start otherwise. */
  except?: Record<number, Start>;
}
