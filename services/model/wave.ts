// The order of a wave's runs. Its entries take turns, so that a sweep fills in evenly.
import type { PlannedRuns } from './start.ts';

function runsBefore(wave: readonly PlannedRuns[], turn: number): number {
  return wave.reduce((runs, { count = 1 }) => runs + Math.min(count, turn), 0);
}

export function sizeOf(wave: readonly PlannedRuns[]): number {
  return runsBefore(wave, Number.POSITIVE_INFINITY);
}

/** The turn of the run at `place`, and how many runs of that turn come before it. */
function turnAt(wave: readonly PlannedRuns[], place: number): { turn: number; passed: number } {
  let turn = 0;
  for (let step = 2 ** 30; step >= 1; step /= 2)
    if (turn + step <= place && runsBefore(wave, turn + step) <= place) turn += step;
  return { turn, passed: place - runsBefore(wave, turn) };
}

/** The entry of each run, for up to `most` runs from the one at `place` on. */
export function runsFrom<Entry extends PlannedRuns>(wave: readonly Entry[], place: number, most: number): Entry[] {
  let { turn, passed } = turnAt(wave, place);
  const entries: Entry[] = [];
  for (let playing = wave; playing.length > 0 && entries.length < passed + most; turn++) {
    playing = playing.filter(({ count = 1 }) => count > turn);
    for (const entry of playing) entries.push(entry.except?.[turn] ? { ...entry, start: entry.except[turn] } : entry);
  }
  return entries.slice(passed, passed + most);
}

export type CountedRuns = Omit<PlannedRuns, 'except'> & { count: number };

/** Each entry, and each of its exceptions, with the count of its runs from the one at `place` on. */
export function restOf(wave: readonly PlannedRuns[], place: number): CountedRuns[] {
  let { turn, passed } = turnAt(wave, place);
  return wave.flatMap(({ count = 1, except = {}, ...entry }) => {
    const next = count <= turn ? count : turn + Number(passed-- > 0);
    const others = Object.entries(except).filter(([own]) => Number(own) >= next);
    return [
      { ...entry, count: count - next - others.length },
      ...others.map(([, start]) => ({ ...entry, start, count: 1 })),
    ];
  });
}
