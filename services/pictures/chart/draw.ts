import { type Element, element } from '../../formats/xml.ts';
import { number } from '../axis.ts';
import { FONT_SIZE, pathThrough, text, textWidth } from '../elements.ts';
import type { Entry } from '../key.ts';
import { stroked, withKey } from '../state-graph/drawing.ts';
import type { Chart, ChartPoint, Series } from './chart.ts';
import { scaleOf } from './scale.ts';

const [TOP, RIGHT, UNDER] = [12, 20, 50];
export const WALL = 8;
const DASHES = '6 4';

export interface ChartSpot {
  point: ChartPoint;
  at: [x: number, y: number];
  words: string;
}

export interface ChartDrawing {
  /** Axes and text take the colour of the text around it. */
  picture: Element;
  height: number;
  /** In the order in which a keyboard steps through them. */
  spots: ChartSpot[];
  /** From a distance from the picture's left edge. */
  xAt(pixels: number): number;
}

function markAt([x, y]: readonly number[], { mark, colour }: Series, isHollow?: boolean): Element[] {
  const paint = { fill: isHollow ? 'none' : colour, stroke: colour, 'stroke-width': 1.5 };
  if (mark === 'dot') return [element('circle', { cx: x, cy: y, r: 3.2, ...paint })];
  const outline = mark === 'diamond' ? 'm0-6l6 6l-6 6l-6-6z' : 'm-4-4h8v8h-8z';
  return mark ? [element('path', { d: pathThrough([[x, y]]) + outline, ...paint })] : [];
}

function lineThrough(places: readonly number[][], { line = 'solid', colour }: Series): Element[] {
  if (line === 'none' || places.length < 2) return [];
  const corners = places.flatMap((place, at) =>
    line === 'stepped' && at > 0 ? [[place[0], places[at - 1][1]], place] : [place],
  );
  const dashes = line === 'dashed' ? { 'stroke-dasharray': DASHES } : undefined;
  return [
    stroked(pathThrough(corners), {
      stroke: colour,
      'stroke-width': dashes ? 1.5 : 2,
      'stroke-linejoin': 'round',
      ...dashes,
    }),
  ];
}

function keyOf({ series }: Chart): Entry[] {
  const named = [...new Map(series.map((each) => [each.label, each])).values()];
  const across = [-12, 12].map((x) => [x, 0]);
  return named.length < 2
    ? []
    : named.map((each) => [[...lineThrough(across, each), ...markAt([0, 0], each)], each.label]);
}

export function hatching(x: number, top: number, bottom: number): Element {
  const rows = Array.from({ length: Math.floor((bottom - top) / WALL) }, (_, row) => top + WALL * (row + 1));
  return stroked(rows.map((y) => `${pathThrough([[x, y]])}l${WALL}-${WALL}`).join(''), { opacity: 0.6 });
}

/** `plotHeight` leaves out the key. */
export function drawChart(chart: Chart, width: number, plotHeight: number): ChartDrawing {
  const { series, rules = [], hasWalls } = chart;
  const all = series.flatMap(({ points }) => points);
  const xs = all.map(({ x }) => x);
  const across = scaleOf(chart.x, xs, Math.max(4, Math.min(8, Math.floor(width / 110))), true);
  const isInView = ({ x }: { x: number }): boolean => Math.abs(across.shareOf(x) - 0.5) <= 0.5 + 1e-9;
  const heights = (all.some(isInView) ? all.filter(isInView) : all).map(({ y }) => y);
  const up = scaleOf(chart.y, heights, Math.max(3, Math.floor(plotHeight / 60)), false);
  const gap = hasWalls ? WALL + 4 : 6;
  const left = Math.round(FONT_SIZE + 12 + gap + Math.max(...up.labels.map(textWidth)));
  const [right, bottom] = [Math.max(left + 1, width - RIGHT), plotHeight - UNDER];
  const xOf = (x: number): number => left + (right - left) * across.shareOf(x);
  const yOf = (y: number): number => bottom - (bottom - TOP) * up.shareOf(y);
  const placeOf = ({ x, y }: ChartPoint): [number, number] => [xOf(x), yOf(y)];
  const frame = { x: left, y: TOP, width: right - left, height: bottom - TOP };
  const grid = [
    ...up.ticks.map((y) => `${pathThrough([[left, yOf(y)]])}H${right}`),
    ...across.ticks.map((x) => `${pathThrough([[xOf(x), TOP]])}V${bottom}`),
  ];
  const lines = series.flatMap((each) => lineThrough(each.points.map(placeOf), each));
  const parts = [
    stroked(grid.join(''), { opacity: 0.12 }),
    element('rect', { ...frame, fill: 'none', stroke: 'currentColor', opacity: 0.5 }),
    ...(hasWalls ? [hatching(left - WALL, TOP, bottom), hatching(right, TOP, bottom)] : []),
    ...across.ticks.map((x, at) => text(across.labels[at], xOf(x), bottom + 14)),
    ...up.ticks.map((y, at) => text(up.labels[at], left - gap, yOf(y), 'end')),
    text(chart.x.title, (left + right) / 2, bottom + 35),
    element(
      'g',
      { transform: `translate(${FONT_SIZE - 4} ${(TOP + bottom) / 2}) rotate(-90)` },
      text(chart.y.title, 0, 0),
    ),
    ...rules.filter(isInView).flatMap(({ x, label }, at) => {
      const isOnRight = across.shareOf(x) > 0.5;
      return [
        stroked(`${pathThrough([[xOf(x), TOP]])}V${bottom}`, { 'stroke-dasharray': '3 4', opacity: 0.6 }),
        text(label, xOf(x) + (isOnRight ? -5 : 5), TOP + 10 + 15 * (at % 4), isOnRight ? 'end' : 'start'),
      ];
    }),
    // An inner picture clips what a zoom leaves outside.
    element('svg', { 'aria-hidden': 'true', ...frame, viewBox: Object.values(frame).join(' ') }, ...lines),
    ...series.flatMap((each) =>
      each.points.filter(isInView).flatMap((point) => markAt(placeOf(point), each, point.isHollow)),
    ),
  ];
  const spots = series.flatMap(({ label, points }) =>
    points.filter(isInView).map((point) => ({
      ...{ point, at: placeOf(point) },
      words:
        point.words ??
        `${label}: ${number(point.y, 6).replace(/\.0+$/, '')}, at ${chart.x.title} ${Number(point.x.toPrecision(6))}`,
    })),
  );
  return {
    ...withKey(parts, [keyOf(chart)], plotHeight, width),
    spots,
    xAt: (pixels) => across.valueAt((pixels - left) / (right - left)),
  };
}
