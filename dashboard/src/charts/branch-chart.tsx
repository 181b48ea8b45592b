import { type ReactNode, useMemo } from 'react';
import { useLocation } from 'wouter';
import type { PhaseDiagram } from '../../../services/model/findings.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { parameterTitle } from '../../../services/pictures/axis.ts';
import type { Chart, Series } from '../../../services/pictures/chart/chart.ts';
import { placementOf } from '../../../services/pictures/phase-map/lines.ts';
import { morphologyColour } from '../parts/badges.tsx';
import { count, energyName, number, tick, typesetName } from '../text.ts';
import { ChartView } from './chart-view.tsx';
import { type BranchView, shownBranches } from './shown-branches.ts';

/** More labels would overlap. The table has them all. */
const LABELLED_CROSSINGS = 6;
/** With more branches than this, only those that are the lowest somewhere are named. */
const NAMED_BRANCHES = 8;
const MARKS = ['dot', 'square', 'diamond'] as const;

/** One that is known only to lie between two points must not look solved. */
function placeOf(crossing: PhaseDiagram['crossings'][number]): string {
  return placementOf(crossing) === 'bracketed' ? crossing.between.map(tick).join(' to ') : number(crossing.at, 3);
}

/** Names and colours are those of the map. Marks tell apart the branches of one colour. */
function chartOf(diagram: PhaseDiagram, view: BranchView, problem: ProblemJson): Chart {
  const { parameter, lowest, crossings } = diagram;
  const branches = shownBranches(diagram, view);
  const grounds = new Set([...lowest.map(({ name }) => name), ...crossings.map(({ to }) => to)]);
  const named = branches.filter(({ name }) => grounds.has(name) || branches.length <= NAMED_BRANCHES);
  const series = branches.map((branch): Series => {
    const { name, morphology, points } = branch;
    const place = named.filter((each) => each.morphology === morphology).indexOf(branch);
    return {
      ...{ label: place < 0 ? `other ${morphology} states` : typesetName(name), colour: morphologyColour(morphology) },
      ...{ mark: MARKS[Math.max(0, place) % MARKS.length], line: grounds.has(name) ? 'solid' : 'dashed' },
      points: points.map(({ at, energy, height, stateId, stability }) => ({
        ...{ x: at, y: height, id: stateId, isHollow: stability === 'saddle', more: { stability, state: stateId } },
        words: `${typesetName(name)}: ${number(energy, 8)}, ${stability}, at ${parameter} ${at}`,
      })),
    };
  });
  return {
    ...{
      title: `Energy of each branch against ${parameter}`,
      series,
      x: { title: parameterTitle(parameter, problem) },
    },
    y: { title: energyName(problem) + (view.isRelative ? ' above the lowest' : '') },
    rules: crossings.map((each) => ({
      x: each.at,
      label: crossings.length <= LABELLED_CROSSINGS ? placeOf(each) : '',
    })),
  };
}

export function BranchChart({
  diagram,
  view,
  problem,
}: {
  diagram: PhaseDiagram;
  view: BranchView;
  problem: ProblemJson;
}): ReactNode {
  const [, navigate] = useLocation();
  const { showsHigh, isRelative } = view;
  const chart = useMemo(
    () => chartOf(diagram, { showsHigh, isRelative }, problem),
    [diagram, showsHigh, isRelative, problem],
  );
  const [shown, total] = [chart.series, diagram.branches].map((each) =>
    each.reduce((sum, { points }) => sum + points.length, 0),
  );
  return (
    <>
      <ChartView
        chart={chart}
        height={400}
        hint="Click a point to open its state."
        onOpen={({ id }) => navigate(`/states/${id}`)}
      />
      {shown < total && (
        <p className="note">
          The lowest {count(shown)} of {count(total)} states.
        </p>
      )}
    </>
  );
}
