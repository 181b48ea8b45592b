// A state's picture with the key to its colours, as one file.
import { type Element, element } from '../formats/xml.ts';
import { describeProblem } from '../functional/describe.ts';
import type { State } from '../model/catalog.ts';
import type { Field } from '../model/problem.ts';
import { sampledAxes } from '../model/section.ts';
import { DIVERGING, type Rgb } from './colours.ts';
import { text } from './elements.ts';
import { curveColour } from './flat.ts';
import { type Entry, flowingKey, type Key } from './key.ts';
import { drawField, encodePng } from './png.ts';
import { readOut } from './scale.ts';
import { svgFile } from './svg-file.ts';
import { type View, viewOf } from './view.ts';

const [SIDE, MARGIN, BAR] = [420, 14, 12];
/** The picture has this many pixels to each of the file's. */
const DENSITY = 2;

function entryOf(colour: Rgb, words: string): Entry {
  return [[element('rect', { x: -8, y: -7, width: 22, height: 14, rx: 3, fill: `rgb(${colour})` })], words];
}

function colourBar({ variables: [variable], ends }: View): Key {
  const stops = DIVERGING.map((colour, index) =>
    element('stop', { offset: `${(100 * index) / (DIVERGING.length - 1)}%`, 'stop-color': `rgb(${colour})` }),
  );
  const [low, high] = ends.map((end) => readOut(variable, end, ends[1]));
  const elements = [
    element('linearGradient', { id: 'ramp' }, ...stops),
    element('rect', { width: SIDE, height: BAR, fill: 'url(#ramp)' }),
    ...[text(low, 0, 2 * BAR, 'start'), text(variable.name, SIDE / 2, 2 * BAR), text(high, SIDE, 2 * BAR, 'end')],
  ];
  return { elements, height: 3 * BAR };
}

function keyOf(view: View, dim: number): Key {
  const { variables, ends, swatches } = view;
  if (dim > 1)
    return swatches ? flowingKey([swatches.map(({ colour, label }) => entryOf(colour, label))], SIDE) : colourBar(view);
  const curves = variables.map((variable, index) => {
    const [low, high] = ends.map((end) => readOut(variable, end, ends[1]));
    return entryOf(
      curveColour(index, variables.length),
      `${variable.name}, from ${low} at the lowest line to ${high} at the highest`,
    );
  });
  return flowingKey([curves], SIDE);
}

/** `shown` names one field to draw, in place of all. */
export function fieldSvg({ name, problem, pattern }: State, field: Field, shown?: string): string {
  const view = viewOf(problem, [field], { shown });
  const raster = drawField(view.drawn(field), DENSITY * SIDE, view.paint, pattern);
  const [width, height] = [raster.width / DENSITY, raster.height / DENSITY];
  const href = `data:image/png;base64,${Buffer.from(encodePng(raster)).toString('base64')}`;
  const key = keyOf(view, sampledAxes(field).length);
  const picture: Element = element(
    'g',
    { transform: `translate(${MARGIN} ${MARGIN})`, 'font-size': 13, fill: 'currentColor' },
    element('image', { x: (SIDE - width) / 2, width, height, href }),
    element('g', { transform: `translate(0 ${height + MARGIN})` }, ...key.elements),
  );
  const about = { title: name, description: describeProblem(problem) };
  return svgFile(about, [{ picture, height: height + key.height + 2.5 * MARGIN }], SIDE + 2 * MARGIN);
}
