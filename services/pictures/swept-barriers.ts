// Barriers against a swept parameter, as charts and as a table. It must not need Node.

import { csvLines } from '../formats/csv-rows.ts';
import type { Branch, PhaseDiagram } from '../model/findings.ts';
import { lowestRoute } from '../model/graph.ts';
import type { ProblemJson } from '../model/problem-json.ts';
import type { Transition } from '../model/transitions.ts';
import { number, parameterSymbol, parameterTitle } from './axis.ts';
import { type Chart, seriesColour } from './chart/chart.ts';

/** Of the minimizers at each value, so many of the lowest are paired; and of those pairs, so many are drawn. */
const MOST = { minimizers: 6, drawn: 6 };
const COLUMNS = ['parameter', 'at', 'from', 'to', 'barrier', 'fromId', 'toId', 'saddleId'];

interface Barrier {
  at: number;
  from: string;
  to: string;
  barrier: number;
  fromId: string;
  toId: string;
  /** The highest of the route. */
  saddleId: string;
}

/** Along one line of a sweep, for each two low minimizers that a route joins, either way. */
export function barriersAlong({ branches, lowest }: PhaseDiagram, transitions: readonly Transition[]): Barrier[] {
  const stableAt = (at: number): (Branch['points'][number] & { name: string })[] =>
    branches
      .flatMap(({ name, points }) => points.map((point) => ({ ...point, name })))
      .filter((point) => point.at === at && point.stability !== 'saddle')
      .sort((a, b) => a.energy - b.energy);
  return lowest.flatMap(({ at }) => {
    const all = stableAt(at);
    const [ends, ids] = [all.slice(0, MOST.minimizers), new Set(all.map(({ stateId }) => stateId))];
    const own = transitions.filter((each) => ids.has(each.ends[0]));
    const pairs = ends.flatMap((one, place) =>
      ends.slice(0, place).flatMap((other) => [
        [one, other],
        [other, one],
      ]),
    );
    return pairs.flatMap(([from, to]) => {
      const route = lowestRoute(own, from.stateId, to.stateId);
      if (!route) return [];
      const [{ saddleId }] = route.transitions.toSorted((a, b) => b.energy - a.energy);
      return [
        { at, from: from.name, to: to.name, barrier: route.barrier, fromId: from.stateId, toId: to.stateId, saddleId },
      ];
    });
  });
}

/** It has the pairs that are joined at the most values. */
export function barrierChart(diagram: PhaseDiagram, transitions: readonly Transition[], problem: ProblemJson): Chart {
  const pairs = new Map<string, Barrier[]>();
  for (const each of barriersAlong(diagram, transitions)) {
    const label = `${each.from} → ${each.to}`;
    pairs.set(label, [...(pairs.get(label) ?? []), each]);
  }
  const { parameter, others } = diagram;
  const line = others.map(({ name, value }) => `${parameterSymbol(name)} ${value}`).join(', ');
  const drawn = [...pairs].sort((a, b) => b[1].length - a[1].length).slice(0, MOST.drawn);
  return {
    title: `Barriers against ${parameter}`,
    ...{ x: { title: parameterTitle(parameter, problem) }, y: { title: `barrier, at most${line && ` (${line})`}` } },
    series: drawn.map(([label, barriers], place) => ({
      ...{ label, colour: seriesColour(place), mark: 'dot' },
      points: barriers.map(({ at, barrier, saddleId }) => ({
        ...{ x: at, y: barrier, id: saddleId },
        words: `${label}: at most ${number(barrier, 6)}, at ${parameter} ${at}`,
      })),
    })),
  };
}

/** Each row opens with where its line of the sweep lies. */
export function barriersCsv(diagrams: readonly PhaseDiagram[], transitions: readonly Transition[]): string {
  const rows = diagrams.flatMap((diagram) => {
    const line = Object.fromEntries(diagram.others.map(({ name, value }) => [name, value]));
    return barriersAlong(diagram, transitions).map((each) => ({ ...line, ...each, parameter: diagram.parameter }));
  });
  return csvLines([...(diagrams[0]?.others ?? []).map(({ name }) => name), ...COLUMNS], rows).join('');
}
