import { type Branch, type Crossing, isOnLine, type PhaseDiagram } from '../../model/findings.ts';
import type { GalleryProblem } from '../../model/overviews.ts';
import { valueIn } from '../../model/problem-json.ts';
import { axesOf, isSweep, pointsOf, type Scope } from '../../model/sweep.ts';

/** States of one shape form a branch. Where a problem has several, the lowest joins the lowest, and so on. */
function branchesOf(groups: readonly GalleryProblem[], parameter: PhaseDiagram['parameter']): Branch[] {
  const branches = new Map<string, Branch>();
  for (const { problem, states } of groups) {
    const seen = new Map<string, number>();
    for (const { id: stateId, shape, morphology, energy, stability } of states) {
      const rank = (seen.get(shape) ?? 0) + 1;
      const name = rank === 1 ? shape : `${shape} (${rank})`;
      const branch = branches.get(name) ?? { name, morphology, points: [] };
      branch.points.push({ at: valueIn(problem, parameter), stateId, energy, stability });
      branches.set(name, branch);
      seen.set(shape, rank);
    }
  }
  return [...branches.values()];
}

function stablePoint(branch: Branch, at: number): Branch['points'][number] | undefined {
  return branch.points.find((point) => point.at === at && point.stability !== 'saddle');
}

/** Follows the lower envelope of straight lines between two neighbouring values. */
function crossingsBetween(branches: readonly Branch[], between: number[], from: string, to: string): Crossing[] {
  const [start, end] = between;
  const lines = branches.flatMap((branch) => {
    const [first, last] = between.map((at) => stablePoint(branch, at));
    return first && last ? [{ name: branch.name, height: first.energy, rise: last.energy - first.energy }] : [];
  });
  let current = lines.find(({ name }) => name === from);
  if (!current || !lines.some(({ name }) => name === to))
    return [{ at: (start + end) / 2, from, to, between, isInterpolated: false }];
  const crossings: Crossing[] = [];
  for (;;) {
    const { name, height, rise }: (typeof lines)[number] = current;
    const [next] = lines
      .filter((line) => line.rise < rise)
      .map((line) => ({ line, share: (line.height - height) / (rise - line.rise) }))
      .sort((a, b) => a.share - b.share);
    if (name === to || !next) return crossings;
    crossings.push({
      at: start + next.share * (end - start),
      from: name,
      to: next.line.name,
      between,
      isInterpolated: true,
    });
    current = next.line;
  }
}

/** Along the mass if that is swept, or else the longest axis; one for each point of the others. */
export function phaseDiagrams(scope: Scope, found: readonly GalleryProblem[]): PhaseDiagram[] {
  if (!isSweep(scope)) return [];
  const axes = axesOf(scope);
  const [longest] = axes.toSorted((a, b) => b.values.length - a.values.length);
  const parameter = scope.masses.length > 1 ? 'mass' : longest.name;
  return pointsOf(axes.filter(({ name }) => name !== parameter)).map((point) => {
    const others = Object.entries(point).map(([name, value]) => ({ name, value }));
    const groups = found
      .filter(({ problem }) => isOnLine(problem, others))
      .sort((a, b) => valueIn(a.problem, parameter) - valueIn(b.problem, parameter));
    const branches = branchesOf(groups, parameter);
    const lowest = groups
      .map(({ problem }) => valueIn(problem, parameter))
      .flatMap((value) =>
        branches
          .flatMap((branch) => {
            const point = stablePoint(branch, value);
            return point
              ? [
                  {
                    at: point.at,
                    stateId: point.stateId,
                    name: branch.name,
                    morphology: branch.morphology,
                    energy: point.energy,
                  },
                ]
              : [];
          })
          .sort((a, b) => a.energy - b.energy)
          .slice(0, 1),
      );
    const crossings = lowest.slice(1).flatMap((after, index) => {
      const before = lowest[index];
      return before.name === after.name
        ? []
        : crossingsBetween(branches, [before.at, after.at], before.name, after.name);
    });
    return { parameter, fixed: others[0]?.value ?? 0, others, branches, lowest, crossings };
  });
}
