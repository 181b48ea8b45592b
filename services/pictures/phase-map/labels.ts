import { FONT_SIZE, textWidth } from '../elements.ts';
import type { Frame } from './frame.ts';
import type { PhaseMap } from './map.ts';
import { mix, type Piece, type Span, spanAt } from './pieces.ts';
import type { Point, Region } from './regions.ts';
import type { PhaseStyle } from './styles.ts';

/** In pixels. */
export interface Label {
  name: string;
  words: string;
  at: Point;
  /** Set if the label stands beside its region, to point at this. */
  target?: Point;
}

const HALF_HEIGHT = 0.6 * FONT_SIZE;
const PADDING = 3;
const LEADER = 16;
const HEIGHTS_TRIED = [0.5, 0.3, 0.7, 0.15, 0.85];

/** In pixels, where `low` is the side nearer the top of the picture. */
function inPixels({ name, low, high }: Piece, { place }: Frame): Piece {
  const [top, bottom] = [high, low].map(({ y, from, to }): Span => {
    const [start, end] = [place([from, y]), place([to, y])];
    return { y: start[1], from: start[0], to: end[0] };
  });
  return { name, low: top, high: bottom };
}

/** The stretch of the height `y` that lies in the pieces and comes nearest to `x`. */
function stretchAt(pieces: readonly Piece[], x: number, y: number): Span | undefined {
  const stretches: Span[] = [];
  const spans = pieces.filter(({ low, high }) => low.y <= y && y < high.y).map((piece) => spanAt(piece, y));
  for (const span of spans.sort((a, b) => a.from - b.from)) {
    const last = stretches.at(-1);
    if (last && span.from - last.to < 0.01) last.to = span.to;
    else stretches.push(span);
  }
  const distance = ({ from, to }: Span): number => Math.max(from - x, x - to);
  return stretches.sort((a, b) => distance(a) - distance(b))[0];
}

interface Spot {
  /** Where a line of text would be centred, and the width that it would have. */
  at: Point;
  room: number;
  /** The middle of the region at that height. */
  inside: Point;
}

/** Places in a region, the best first: clear of the sweep's points, and then near the region's centre of area. */
function spotsIn(region: Region, frame: Frame, rows: readonly number[]): Spot[] {
  const pieces = region.pieces.map((piece) => inPixels(piece, frame));
  const slices = pieces.flatMap((piece) =>
    HEIGHTS_TRIED.map((share) => {
      const span = spanAt(piece, mix(piece.low.y, piece.high.y, share));
      return { ...span, area: (span.to - span.from + 1e-6) * (piece.high.y - piece.low.y) };
    }),
  );
  const centre =
    slices.reduce((sum, { y, area }) => sum + y * area, 0) / slices.reduce((sum, { area }) => sum + area, 0);
  const cost = (y: number): number =>
    Math.abs(y - centre) + (rows.some((row) => Math.abs(row - y) < HALF_HEIGHT + 4) ? 1e4 : 0);
  return slices
    .sort((a, b) => cost(a.y) - cost(b.y))
    .slice(0, 60)
    .map(({ y, from, to }) => {
      const x = (from + to) / 2;
      const stretches = [-HALF_HEIGHT, 0, HALF_HEIGHT].map((step) => stretchAt(pieces, x, y + step));
      const start = Math.max(...stretches.map((each) => each?.from ?? frame.right));
      const end = Math.min(...stretches.map((each) => each?.to ?? frame.left));
      return { at: [(start + end) / 2, y], room: end - start, inside: [x, y] };
    });
}

export function halfWidthOf(words: string): number {
  return textWidth(words) / 2 + PADDING;
}

function collide(one: Label, other: Label): boolean {
  const [across, up] = [0, 1].map((axis) => Math.abs(one.at[axis] - other.at[axis]));
  return across < halfWidthOf(one.words) + halfWidthOf(other.words) + 4 && up < 2 * HALF_HEIGHT + 4;
}

/** Each region bears its name if that fits, or else its tag. The tag of a sliver stands beside it, if there is room. */
export function labelsOf(map: PhaseMap, frame: Frame, styles: ReadonlyMap<string, PhaseStyle>): Label[] {
  const rows = (map.up?.values ?? [0]).map((y) => frame.place([0, y])[1]);
  const labels: Label[] = [];
  const slivers: Label[][] = [];
  for (const region of map.regions) {
    const { name } = region;
    const tag = styles.get(name)?.tag ?? name;
    const spots = spotsIn(region, frame, rows);
    const [within] = [name, tag].flatMap((words) =>
      spots.filter(({ room }) => room >= 2 * halfWidthOf(words)).map(({ at }) => ({ name, words, at })),
    );
    const beside = ({ inside: [x, y] }: Spot): Label[] =>
      [1, -1].map((side) => ({ name, words: tag, at: [x + side * (LEADER + halfWidthOf(tag)), y], target: [x, y] }));
    if (within) labels.push(within);
    else slivers.push(spots.flatMap(beside));
  }
  const isInFrame = ({ words, at: [x, y] }: Label): boolean =>
    Math.min(x - frame.left, frame.right - x) >= halfWidthOf(words) &&
    Math.min(y - frame.top, frame.bottom - y) >= HALF_HEIGHT;
  for (const choices of slivers) {
    const free = choices.find((label) => isInFrame(label) && !labels.some((other) => collide(label, other)));
    if (free) labels.push(free);
  }
  return labels;
}
