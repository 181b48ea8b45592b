// What `follow` found, as charts and as a table. It must not need Node.

import { csvLines } from '../formats/csv-rows.ts';
import type { Campaign } from '../model/catalog.ts';
import {
  type Continuation,
  type CurvePoint,
  curveName,
  curvesOf,
  EVENT_KINDS,
  eventName,
} from '../model/continuation.ts';
import { number, parameterTitle } from './axis.ts';
import { type Chart, type ChartPoint, type Series, seriesColour } from './chart/chart.ts';

const HEIGHTS = { energy: 'energy', amplitude: 'amplitude (root mean square)' } as const;
const COLUMNS = ['branch', 'point', 'energy', 'amplitude', 'morseIndex', 'event', 'grid', 'stateId'];

/** A step is stable only if both its ends are, and an event counts as its more stable side. */
function piecesOf(branch: readonly CurvePoint[]): { isStable: boolean; points: CurvePoint[] }[] {
  const pieces: ReturnType<typeof piecesOf> = [];
  for (const [before, point] of branch.slice(1).entries()) {
    const isStable = point.morseIndex + branch[before].morseIndex === 0;
    if (pieces.at(-1)?.isStable !== isStable) pieces.push({ isStable, points: [branch[before]] });
    pieces[pieces.length - 1].points.push(point);
  }
  return pieces;
}

export function bifurcationCharts(
  { problem, scope }: Pick<Campaign, 'problem' | 'scope'>,
  found: Continuation,
): Chart[] {
  const [name, curves] = [String(scope.following?.name), curvesOf(found)];
  return Object.entries(HEIGHTS).map(([height, title]) => {
    const shown = (point: CurvePoint, what: string = `Morse index ${point.morseIndex}`): ChartPoint => ({
      ...{ x: point.value, y: point[height as keyof typeof HEIGHTS], id: point.id },
      words: `${name} ${number(point.value, 7)}: energy ${number(point.energy, 8)}, ${what}`,
    });
    const lines = curves.flatMap((curve, place) => {
      // A new branch takes its stability from its own points, and not from the fork.
      const forkId =
        curve.bifurcation && curve.branch.find(({ id }) => found.events.some(({ pointId }) => pointId === id))?.id;
      const points = curve.branch.map((point) => (point.id === forkId ? { ...point, morseIndex: 0 } : point));
      return piecesOf(points).map(
        ({ isStable, points: own }): Series => ({
          label: `${curves.length > 1 ? `${curveName(curve)}, ` : ''}${isStable ? 'stable' : 'unstable'}`,
          ...{ colour: seriesColour(place), line: isStable ? 'solid' : 'dashed' },
          points: own.map((point) => shown(point, point.id === forkId ? 'bifurcation' : undefined)),
        }),
      );
    });
    const marks = EVENT_KINDS.map(
      (kind): Series => ({
        ...{ label: kind, colour: 'currentColor', line: 'none', mark: kind === 'fold' ? 'dot' : 'diamond' },
        points: curves.flatMap(({ branch, events }) =>
          events
            .filter((event) => event.kind === kind)
            .map((event) =>
              shown(branch.find(({ id }) => id === event.pointId) as CurvePoint, eventName(found, event)),
            ),
        ),
      }),
    );
    return {
      title: `Bifurcation diagram: ${height} against ${name}`,
      ...{ x: { title: parameterTitle(name, problem) }, y: { title } },
      series: [...lines, ...marks.filter(({ points }) => points.length > 0)],
    };
  });
}

/** A row for each point. `branch` is 0 for the state's own, and otherwise the number of its bifurcation. */
export function continuationCsv(name: string, found: Continuation): string {
  const rows = curvesOf(found).flatMap(({ bifurcation = 0, branch, events }) =>
    branch.map((point) => ({
      ...{ ...point, branch: bifurcation, point: point.id, parameter: name, grid: point.grid.join(' ') },
      event: events.find(({ pointId }) => pointId === point.id)?.kind,
    })),
  );
  return csvLines(COLUMNS.toSpliced(2, 0, 'parameter', 'value'), rows).join('');
}
