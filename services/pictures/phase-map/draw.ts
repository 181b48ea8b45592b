import { type Element, element } from '../../formats/xml.ts';
import { parameterSymbol, tick } from '../axis.ts';
import { FONT_SIZE, pathThrough, text } from '../elements.ts';
import { AXIS_HEIGHT, drawAxes, type Frame, frameOf } from './frame.ts';
import { drawKey } from './key.ts';
import { halfWidthOf, type Label, labelsOf } from './labels.ts';
import type { PhaseMap } from './map.ts';
import type { Region } from './regions.ts';
import { LIGHT_INK, type PhaseStyle } from './styles.ts';
import { area, border, boundaryMark, emptyPoint, sweepPoint } from './symbols.ts';

export interface Drawing {
  /** It needs the styles' `hatchPatterns` beside it. Axes and key take the colour of the text around it. */
  picture: Element;
  frame: Frame;
  height: number;
}

/** One path for all of its pieces, so that no seam shows between them. */
function outlineOf({ pieces }: Region, { place }: Frame): string {
  const corners = pieces.map(({ low, high }) => [
    place([low.from, low.y]),
    place([low.to, low.y]),
    place([high.to, high.y]),
    place([high.from, high.y]),
  ]);
  return corners.map((each) => `${pathThrough(each)}z`).join('');
}

/** It stands on a plate of its phase's colour, which clears the hatch, or beside a sliver, shows whose it is. */
function drawLabel({ words, at: [x, y], target }: Label, { fill, ink }: PhaseStyle): Element {
  const half = halfWidthOf(words) - (target ? 0 : 1);
  const plate = { x: x - half, y: y - 0.6 * FONT_SIZE, width: 2 * half, height: 1.2 * FONT_SIZE, rx: 3, fill };
  const parts = target
    ? [
        element('path', { d: pathThrough([target, [x, y]]), stroke: LIGHT_INK }),
        element('rect', { ...plate, stroke: LIGHT_INK }),
        element('circle', { cx: target[0], cy: target[1], r: 1.3, fill: LIGHT_INK }),
      ]
    : [element('rect', plate)];
  return element('g', { fill: ink }, ...parts, text(words, x, y));
}

/** The map with its axes and its key, `width` pixels wide. */
export function drawMap(map: PhaseMap, styles: ReadonlyMap<string, PhaseStyle>, width: number): Drawing {
  const frame = frameOf(map, width);
  const { left, right, top, bottom, place } = frame;
  const styleOf = (name: string): PhaseStyle => styles.get(name) as PhaseStyle;
  const borders = [true, false].flatMap((isSolved) => {
    const paths = map.borders
      .filter((each) => each.isSolved === isSolved)
      .map(({ ends }) => pathThrough(ends.map(place)));
    return paths.length > 0 ? [border(paths.join(''), isSolved)] : [];
  });
  const pitch = Math.min((right - left) / map.across.values.length, (bottom - top) / (map.up?.values.length ?? 1));
  const points = map.points.map(({ at, name }) =>
    name === undefined ? emptyPoint(place(at)) : sweepPoint(place(at), styleOf(name).ink, Math.min(1.7, pitch / 4)),
  );
  const marks = map.marks.map(({ at, placement, between }) =>
    boundaryMark(
      place(at),
      placement,
      between.map((x) => place([x, at[1]])[0]),
    ),
  );
  const held = map.held.map(({ name, value }) => `${parameterSymbol(name)} = ${tick(value)}`).join(', ');
  const key = drawKey(map, styles, right - left);
  const picture = element(
    'g',
    { 'font-size': FONT_SIZE, fill: 'currentColor' },
    ...(held ? [text(held, left, top - 16, 'start')] : []),
    ...map.regions.map((region) =>
      element(
        'g',
        { class: 'region' },
        element('title', {}, region.name),
        ...area(outlineOf(region, frame), styleOf(region.name)),
      ),
    ),
    ...borders,
    element('g', { class: 'points' }, ...points),
    drawAxes(map, frame),
    element('g', { class: 'marks' }, ...marks),
    element(
      'g',
      { class: 'labels' },
      ...labelsOf(map, frame, styles).map((label) => drawLabel(label, styleOf(label.name))),
    ),
    element('g', { transform: `translate(${Math.round(left)} ${bottom + AXIS_HEIGHT})` }, ...key.elements),
  );
  return { picture, frame, height: bottom + AXIS_HEIGHT + key.height };
}
