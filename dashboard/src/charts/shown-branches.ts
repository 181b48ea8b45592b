import type { Branch, PhaseDiagram } from '../../../services/model/findings.ts';

export interface BranchView {
  showsHigh: boolean;
  /** Heights are measured from the lowest state at each value, and not from zero. */
  isRelative: boolean;
}

type Point = Branch['points'][number];
export type ShownBranch = Omit<Branch, 'points'> & { points: (Point & { height: number })[] };

/** Branches above the lowest by more than this share of its size would flatten the crossings. */
const NEAR_LOWEST = 0.5;
const LOW_STATES_EACH = 8;
/** In the whole chart, to keep it quick. */
const MOST_POINTS = 2000;

/** The low part of a diagram, whatever the sign of its energies. */
export function shownBranches(
  { branches, lowest }: PhaseDiagram,
  { showsHigh, isRelative }: BranchView,
): ShownBranch[] {
  const ground = lowest.map(({ energy }) => energy);
  const reach = NEAR_LOWEST * Math.max(...ground.map(Math.abs));
  const ceiling = showsHigh || reach === 0 ? Number.POSITIVE_INFINITY : Math.max(...ground) + reach;
  const columns = new Map<number, Point[]>();
  for (const point of branches.flatMap(({ points }) => points).sort((a, b) => a.energy - b.energy)) {
    const column = columns.get(point.at) ?? [];
    column.push(point);
    columns.set(point.at, column);
  }
  const most = Math.min(Math.ceil(MOST_POINTS / columns.size), showsHigh ? MOST_POINTS : LOW_STATES_EACH);
  const kept = new Set(
    [
      ...[...columns.values()].flatMap((column) => column.slice(0, most).filter(({ energy }) => energy <= ceiling)),
      ...lowest,
    ].map(({ stateId }) => stateId),
  );
  const baseAt = (at: number): number => (isRelative ? (columns.get(at)?.[0].energy ?? 0) : 0);
  return branches
    .map((branch) => ({
      ...branch,
      points: branch.points
        .filter(({ stateId }) => kept.has(stateId))
        .map((point) => ({ ...point, height: point.energy - baseAt(point.at) })),
    }))
    .filter(({ points }) => points.length > 0);
}
