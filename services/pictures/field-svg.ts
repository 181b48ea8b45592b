import { describeProblem } from '../functional/describe.ts';
import type { State } from '../model/catalog.ts';
import { AXIS_NAMES, type Field } from '../model/problem.ts';
import { pick, sampledAxes, squeezed } from '../model/section.ts';
import { chartsSvg } from './chart/svg.ts';
import { curveChart, FIGURE_WIDTH, fieldFigure } from './field-figure.ts';
import { drawPlane, markPlane } from './flat.ts';
import { wallsShown } from './outline.ts';
import { drawField, encodePng } from './png.ts';
import { svgFile } from './svg-file.ts';
import { viewOf } from './view.ts';

const PIXELS = 1100;

/** A state's figure as one file. `shown` names one field to draw, in place of all. */
export function fieldSvg({ name, problem, pattern }: State, whole: Field, shown?: string): string {
  const view = viewOf(problem, [whole], { shown });
  const [field, names, description] = [
    squeezed(view.drawn(whole)),
    pick(AXIS_NAMES, sampledAxes(whole)),
    describeProblem(problem),
  ];
  if (field.shape.length === 1)
    return chartsSvg([{ ...curveChart(names[0] ?? 'x', field, view), title: name }], description);
  const isPlane = field.shape.length === 2;
  const raster = isPlane ? drawPlane(field, PIXELS, view.paint) : drawField(field, PIXELS, view.paint, pattern);
  if (isPlane && pattern) markPlane(raster, field, pattern);
  const axes = names.map((each, axis) => ({
    name: each,
    length: field.lengths[axis],
    hasWalls: wallsShown(field)?.[axis],
  }));
  const image = {
    ...{
      href: `data:image/png;base64,${Buffer.from(encodePng(raster)).toString('base64')}`,
      ratio: raster.width / raster.height,
    },
    ...(isPlane
      ? { axes }
      : { caption: `A box of ${field.lengths.map((length) => Number(length.toPrecision(6))).join(' × ')}` }),
  };
  return svgFile({ title: name, description }, [fieldFigure(image, view, pattern)], FIGURE_WIDTH);
}
