// Whether a run is better evidence than the one that a state's figures come from.
import type { Summary } from '../model/outcomes.ts';
import type { Problem } from '../model/problem.ts';
import { sampledAxes } from '../model/section.ts';
import type { RefineSettings } from '../model/settings.ts';
import { mayConvergeSlowly } from '../model/walls.ts';
import { defaultGrid, wantedAccuracy } from './grid.ts';
import { defaultTolerance } from './reduced.ts';

type Figures = Pick<Summary, 'grid' | 'gridError' | 'asked' | 'energyError' | 'relaxed'>;

/** The summary, with what its run was asked for beyond the defaults. */
export function withAsked(summary: Summary, { grid, tolerance }: RefineSettings): Summary {
  return grid || tolerance
    ? { ...summary, asked: { ...(grid && { grid }), ...(tolerance && { tolerance }) } }
    : summary;
}

/** Positive if the first is the finer. The coarsest axes count most, and how a state is turned does not count. */
function compareGrids({ domain: { lengths } }: Problem, first: number[], second: number[]): number {
  const [one, other] = [first, second].map((shape) =>
    sampledAxes({ shape })
      .map((axis) => shape[axis] / lengths[axis])
      .sort((a, b) => a - b),
  );
  const differences = one.slice(0, other.length).map((density, place) => density - other[place]);
  return differences.find(Boolean) ?? 0;
}

/** A grid that was left to grow has gone as far as it can, though a kink may keep it from the usual accuracy. */
function isShortOfAccuracy(problem: Problem, { gridError, asked }: Figures): boolean {
  return gridError > wantedAccuracy(problem) && (asked?.grid !== undefined || !mayConvergeSlowly(problem));
}

/** Whether a default run would give better figures. Networks have no grid, and a crystal's always grows as it needs. */
export function isCoarse(problem: Problem, state: Figures): boolean {
  if (state.energyError !== undefined || state.relaxed) return false;
  return compareGrids(problem, defaultGrid(problem), state.grid) > 0 || isShortOfAccuracy(problem, state);
}

/**
 * The grid decides, and then the tolerance. It goes by what the run was asked for, so that no run outdoes another of
 * its campaign, and the order in which they end cannot matter.
 */
export function outdoes(problem: Problem, landing: Figures, state: Figures): boolean {
  if (landing.energyError !== undefined || state.energyError !== undefined) return false;
  const [tolerance, earlier] = [landing, state].map(({ asked }) => asked?.tolerance ?? defaultTolerance(problem));
  if (state.relaxed) return tolerance < earlier;
  const fixed = landing.asked?.grid;
  // A grid that is not fixed grows until the state is accurate.
  if (!fixed && isShortOfAccuracy(problem, state)) return true;
  const asked = fixed ?? defaultGrid(problem);
  // A fixed grid that grew to settle a verdict is still judged as it was asked for.
  const held = state.asked?.grid ?? state.grid;
  const fineness = Math.min(...[asked, landing.grid].map((grid) => compareGrids(problem, grid, held)));
  const isAsFine = fineness >= 0 || compareGrids(problem, asked, state.asked?.grid ?? defaultGrid(problem)) === 0;
  return fineness > 0 || (isAsFine && tolerance < earlier);
}
