import type { PhaseDiagram } from '../../model/findings.ts';
import type { ProblemJson } from '../../model/problem-json.ts';
import { axesOf, pointsOf, type Sweep, type SweepAxis } from '../../model/sweep.ts';
import { parameterTitle } from '../axis.ts';
import { intervalsOf, type Placement, placementOf } from './lines.ts';
import { type Line, mix, type Piece, piecesBetween } from './pieces.ts';
import { joinPieces, type Point, type Region } from './regions.ts';

type TitledAxis = SweepAxis & { title: string };

/** Which phase is the lowest where, in the sweep's own parameters. */
export interface PhaseMap {
  across: TitledAxis;
  /** Absent from a strip, whose one line lies at the height 0 of `STRIP`. */
  up?: TitledAxis;
  /** The values of any further swept parameters. */
  held: PhaseDiagram['others'];
  regions: Region[];
  /** Between regions. One is solved if both of its ends were. */
  borders: { ends: [Point, Point]; isSolved: boolean }[];
  /** The problems of the sweep, each with its lowest stable phase if it has one. */
  points: { at: Point; name?: string }[];
  /** Where the lines of the sweep cross a boundary. */
  marks: { at: Point; placement: Placement; between: number[] }[];
}

/** The heights that a strip spans. */
export const STRIP: readonly [number, number] = [-1, 3];
/** A line with no neighbour to join is drawn this share of the way to each. */
const LONE_REACH = 0.2;

function bandsOf(lines: readonly Line[]): Piece[][] {
  return lines.flatMap((line, index) => {
    const [before, after] = [lines[index - 1], lines[index + 1]];
    if (line.intervals.length === 0) return [];
    if (after?.intervals.length) return [piecesBetween(line, after)];
    if (before?.intervals.length) return [];
    const [bottom, top] =
      lines.length === 1 ? STRIP : [before, after].map((to = line) => mix(line.y, to.y, LONE_REACH));
    return [piecesBetween({ ...line, y: bottom }, { ...line, y: top })];
  });
}

function mapOf(axes: Pick<PhaseMap, 'across' | 'up' | 'held'>, diagrams: readonly PhaseDiagram[]): PhaseMap {
  const lines = diagrams
    .map((diagram) => ({
      ...diagram,
      y: diagram.others.find(({ name }) => name === axes.up?.name)?.value ?? 0,
      intervals: intervalsOf(diagram),
    }))
    .sort((a, b) => a.y - b.y);
  const marks = lines.flatMap(({ crossings, y }) =>
    crossings.map((each) => ({ at: [each.at, y] as Point, placement: placementOf(each), between: each.between })),
  );
  // The tip of a region is a guess, even where it lies on a solved boundary, which is between two other phases.
  const wasSolved = ([x, y]: Point, [left, right]: string[]): boolean =>
    lines
      .filter((line) => !axes.up || line.y === y)
      .flatMap(({ crossings }) => crossings)
      .some((each) => each.at === x && each.from === left && each.to === right && placementOf(each) === 'solved');
  const { regions, edges } = joinPieces(bandsOf(lines));
  const points = lines.flatMap(({ lowest, y }) =>
    axes.across.values.map((x) => ({ at: [x, y] as Point, name: lowest.find(({ at }) => at === x)?.name })),
  );
  const borders = edges.map(({ ends, phases }) => ({ ends, isSolved: ends.every((end) => wasSolved(end, phases)) }));
  return { ...axes, regions, borders, points, marks };
}

/**
 * A strip for a sweep of one parameter. Otherwise the lines' parameter runs across, and the other with the most values
 * runs up, with a map for each point of the rest.
 */
export function phaseMaps(sweep: Sweep, diagrams: readonly PhaseDiagram[], problem?: ProblemJson): PhaseMap[] {
  const swept = axesOf(sweep)
    .filter(({ values }) => values.length > 1)
    .map((axis) => ({ ...axis, title: parameterTitle(axis.name, problem) }));
  const across = swept.find(({ name }) => name === diagrams[0]?.parameter);
  if (!across) return [];
  const [up] = swept.filter((axis) => axis !== across).sort((a, b) => b.values.length - a.values.length);
  return pointsOf(swept.filter((axis) => axis !== across && axis !== up)).map((point) =>
    mapOf(
      { across, up, held: Object.entries(point).map(([name, value]) => ({ name, value })) },
      diagrams.filter(({ others }) => others.every(({ name, value }) => (point[name] ?? value) === value)),
    ),
  );
}
