// A field's picture with its axes and the key to its colours. A page saves it, and `export` writes it. It must not need Node.
import { type Element, element } from '../formats/xml.ts';
import type { Pattern } from '../model/pattern.ts';
import { DEFECT_LABELS, tallyDefects } from '../model/pattern-names.ts';
import type { Field } from '../model/problem.ts';
import { type Chart, seriesColour } from './chart/chart.ts';
import { hatching, WALL } from './chart/draw.ts';
import { scaleOf } from './chart/scale.ts';
import { DIVERGING, type Rgb } from './colours.ts';
import { pathThrough, text, wrapped } from './elements.ts';
import { type Entry, flowingKey } from './key.ts';
import { GLYPHS } from './marks.ts';
import { componentOf, indicesAcross, placeOf, sampleAt } from './samples.ts';
import { fromDrawn, readOut } from './scale.ts';
import { LINE_HEIGHT, lettered, stroked, textLines } from './state-graph/drawing.ts';
import { FIELD_COLOURS } from './together/swatches.ts';
import type { View } from './view.ts';

const [SIDE, LEFT, MARGIN, BAR, TICK] = [440, 72, 20, 12, 5];
export const FIGURE_WIDTH: number = LEFT + SIDE + 2 * MARGIN;

export interface FieldImage {
  href: string;
  /** Its width over its height. */
  ratio: number;
  /** Of a plane, across and then up. */
  axes?: { name: string; length: number; hasWalls?: boolean }[];
  /** As shares of its sides: one copy among several, to be marked. */
  copy?: number[];
  caption?: string;
}

/** Several fields share one axis, in the user's variables. `field` is as the view draws it. */
export function curveChart(name: string, field: Field, { variables, ends }: View): Chart {
  const reached = variables.flatMap((variable) => ends.map((end) => fromDrawn(variable, 1.1 * end)));
  const title = variables.map((variable) => variable.name).join(', ');
  return {
    ...{ title: `${title} against ${name}`, hasWalls: field.walls?.[0] },
    ...{ x: { title: name }, y: { title, range: [Math.min(...reached), Math.max(...reached)] } },
    series: variables.map((variable, place) => {
      const { values } = componentOf(field, place);
      return {
        ...{ label: variable.name, colour: variables.length === 1 ? seriesColour(0) : `rgb(${FIELD_COLOURS[place]})` },
        points: indicesAcross(field, 0).map((index) => ({
          x: placeOf(field, 0, index),
          y: fromDrawn(variable, values[sampleAt(field, 0, index)]),
        })),
      };
    }),
  };
}

function swatchEntry(colour: Rgb, words: string): Entry {
  return [[element('rect', { x: -8, y: -7, width: 22, height: 14, rx: 3, fill: `rgb(${colour})` })], words];
}

function defectEntries(pattern?: Pattern): Entry[] {
  return (pattern ? tallyDefects(pattern) : []).map(([kind, count]) => {
    const lines = GLYPHS[kind].map((line) => pathThrough(line.map((point) => point.map((each) => 6 * each))));
    return [[stroked(lines.join(''), { 'stroke-width': 1.5 })], `${DEFECT_LABELS[kind]} (${count})`];
  });
}

function colourBar({ variables: [variable], ends }: View): Element[] {
  const colours = ends[0] < 0 ? DIVERGING : DIVERGING.slice(DIVERGING.length >> 1);
  const stops = colours.map((colour, index) =>
    element('stop', { offset: `${(100 * index) / (colours.length - 1)}%`, 'stop-color': `rgb(${colour})` }),
  );
  const [low, high] = ends.map((end) => readOut(variable, end, ends[1]));
  return [
    element('linearGradient', { id: 'ramp' }, ...stops),
    element('rect', { width: SIDE, height: BAR, fill: 'url(#ramp)' }),
    ...[text(low, 0, 2 * BAR, 'start'), text(variable.name, SIDE / 2, 2 * BAR), text(high, SIDE, 2 * BAR, 'end')],
  ];
}

function axesAround([across, up]: NonNullable<FieldImage['axes']>, width: number, height: number): Element[] {
  const [columns, rows] = [across, up].map(({ name, length }, axis) =>
    scaleOf({ title: name, range: [0, length] }, [], Math.max(1, Math.min(6, [width, height][axis] / 60)), true),
  );
  const [left, under] = [across, up].map(({ hasWalls }) => (hasWalls ? WALL : 0));
  const [xOf, yOf] = [(x: number) => width * columns.shareOf(x), (y: number) => height * (1 - rows.shareOf(y))];
  const ticks = [
    ...columns.ticks.map((x) => `${pathThrough([[xOf(x), height + under]])}v${TICK}`),
    ...rows.ticks.map((y) => `${pathThrough([[-left, yOf(y)]])}h${-TICK}`),
  ];
  const floors = [-WALL, height].map((y) => hatching(y, 0, width));
  return [
    element('rect', { width, height, fill: 'none', stroke: 'currentColor' }),
    ...(across.hasWalls ? [-WALL, width].map((x) => hatching(x, 0, height)) : []),
    ...(up.hasWalls ? [element('g', { transform: 'matrix(0 1 1 0 0 0)' }, ...floors)] : []),
    stroked(ticks.join('')),
    ...columns.ticks.map((x, at) => text(columns.labels[at], xOf(x), height + under + 16)),
    ...rows.ticks.map((y, at) => text(rows.labels[at], -left - TICK - 3, yOf(y), 'end')),
    text(across.name, width / 2, height + under + 34),
    text(up.name, 10 - LEFT, height / 2),
  ];
}

export function fieldFigure(image: FieldImage, view: View, pattern?: Pattern): { picture: Element; height: number } {
  const { href, ratio, axes, copy, caption } = image;
  const [width, height] = ratio > 1 ? [SIDE, SIDE / ratio] : [SIDE * ratio, SIDE];
  const placed = (x: number, y: number, ...parts: Element[]): Element =>
    element('g', { transform: `translate(${Math.round(x)} ${Math.round(y)})` }, ...parts);
  const outline = copy && { y: height * (1 - copy[1]), width: width * copy[0], height: height * copy[1] };
  const swatches = (view.swatches ?? []).map(({ colour, label }) => swatchEntry(colour, label));
  const key = flowingKey([swatches, defectEntries(pattern)], SIDE);
  const lines = caption ? wrapped(caption, SIDE) : [];
  const barTop = MARGIN + height + (axes ? 56 : 12);
  const keyTop = barTop + (view.swatches ? 0 : 3 * BAR);
  const picture = lettered(
    placed(
      LEFT + (SIDE - width) / 2,
      MARGIN,
      element('image', { width, height, href, preserveAspectRatio: 'none' }),
      ...(outline
        ? [
            element('rect', {
              ...outline,
              fill: 'none',
              stroke: '#14181f',
              'stroke-width': 2,
              'stroke-dasharray': '6 4',
            }),
          ]
        : []),
      ...(axes ? axesAround(axes, width, height) : []),
    ),
    placed(LEFT, barTop, ...(view.swatches ? [] : colourBar(view))),
    placed(LEFT, keyTop, ...key.elements, ...textLines(lines, SIDE / 2, key.height + LINE_HEIGHT / 2)),
  );
  return { picture, height: Math.ceil(keyTop + key.height + LINE_HEIGHT * lines.length + 8) };
}
