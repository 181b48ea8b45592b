import { type Element, element } from '../../formats/xml.ts';
import type { SweepAxis } from '../../model/sweep.ts';
import { roundTicks, tick } from '../axis.ts';
import { FONT_SIZE, pathThrough, text, textWidth } from '../elements.ts';
import { type PhaseMap, STRIP } from './map.ts';
import type { Point } from './regions.ts';

/** Where a map lies in its picture, in pixels. */
export interface Frame {
  left: number;
  right: number;
  top: number;
  bottom: number;
  /** From the sweep's parameters. */
  place(point: Point): Point;
}

const STRIP_HEIGHT = 76;
const TICK = 5;
/** Under the frame, for its ticks and its title. */
export const AXIS_HEIGHT = 52;

function ticksOf({ values }: SweepAxis, steps: number): number[] {
  const [first, last] = [values[0], values[values.length - 1]];
  const slack = 1e-9 * (last - first);
  return roundTicks(first, last, steps).filter((at) => at >= first - slack && at <= last + slack);
}

export function frameOf({ across, up, held }: PhaseMap, width: number): Frame {
  const left = up ? 40 + Math.max(...ticksOf(up, 7).map((at) => textWidth(tick(at)))) : 20;
  const right = Math.max(left + 1, width - 20);
  const top = held.length > 0 ? 32 : 12;
  const bottom = top + (up ? Math.round(Math.max(260, Math.min(480, 0.72 * (right - left)))) : STRIP_HEIGHT);
  const share = (at: number, values: readonly number[]): number =>
    (at - values[0]) / (values[values.length - 1] - values[0]);
  return {
    ...{ left, right, top, bottom },
    place: ([x, y]) => [
      left + (right - left) * share(x, across.values),
      bottom - (bottom - top) * share(y, up?.values ?? STRIP),
    ],
  };
}

/** In the colour of the text around it. */
export function drawAxes({ across, up }: PhaseMap, { left, right, top, bottom, place }: Frame): Element {
  const steps = Math.max(4, Math.min(10, Math.floor((right - left) / 56)));
  const columns = ticksOf(across, steps).map((at) => ({ label: tick(at), x: place([at, 0])[0] }));
  const rows = (up ? ticksOf(up, 7) : []).map((at) => ({ label: tick(at), y: place([0, at])[1] }));
  const ticks = [
    ...columns.map(({ x }) => `${pathThrough([[x, bottom]])}v${TICK}`),
    ...rows.map(({ y }) => `${pathThrough([[left, y]])}h${-TICK}`),
  ];
  const turned = { transform: `translate(${FONT_SIZE - 2} ${(top + bottom) / 2}) rotate(-90)` };
  return element(
    'g',
    {},
    element(
      'g',
      { fill: 'none', stroke: 'currentColor' },
      element('rect', { x: left, y: top, width: right - left, height: bottom - top }),
      element('path', { d: ticks.join('') }),
    ),
    ...columns.map(({ label, x }) => text(label, x, bottom + 16)),
    ...rows.map(({ label, y }) => text(label, left - 9, y, 'end')),
    text(across.title, (left + right) / 2, bottom + 36),
    ...(up ? [element('g', turned, text(up.title, 0, 0))] : []),
  );
}
