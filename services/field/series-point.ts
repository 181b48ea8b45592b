import type { Samples } from '../model/problem.ts';
import { type Series, seriesOf } from './series.ts';
import { mirrored } from './walls.ts';

/** A series and its derivatives at one point, per radian: coordinate i enters as 2π·xᵢ. */
export interface LocalExpansion {
  value: number;
  gradient: number[];
  hessian: number[][];
}

interface Partial {
  re: Float64Array;
  im: Float64Array;
  /** The axes differentiated so far. */
  derivatives: number[];
}

/** Sums over the last axis, after `order` derivatives along it. */
function contract(source: Partial, axis: number, reach: number, position: number, order: number): Partial {
  const side = 2 * reach + 1;
  const cos = new Float64Array(side);
  const sin = new Float64Array(side);
  for (let index = 0; index < side; index++) {
    const k = index - reach;
    const angle = 2 * Math.PI * (k * position + order / 4);
    cos[index] = k ** order * Math.cos(angle);
    sin[index] = k ** order * Math.sin(angle);
  }
  const re = new Float64Array(source.re.length / side);
  const im = new Float64Array(re.length);
  for (let row = 0, at = 0; row < re.length; row++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let index = 0; index < side; index++, at++) {
      sumRe += source.re[at] * cos[index] - source.im[at] * sin[index];
      sumIm += source.re[at] * sin[index] + source.im[at] * cos[index];
    }
    re[row] = sumRe;
    im[row] = sumIm;
  }
  return { re, im, derivatives: [...source.derivatives, ...Array<number>(order).fill(axis)] };
}

function partialsAt(series: Series, point: readonly number[], maxOrder: number): Partial[] {
  let partials: Partial[] = [{ re: series.re, im: series.im, derivatives: [] }];
  for (let axis = point.length - 1; axis >= 0; axis--) {
    partials = partials.flatMap((partial) =>
      Array.from({ length: maxOrder - partial.derivatives.length + 1 }, (_, order) =>
        contract(partial, axis, series.reach[axis], point[axis], order),
      ),
    );
  }
  return partials;
}

/** `point` is in box periods. */
export function valueAt(series: Series, point: readonly number[]): number {
  return partialsAt(series, point, 0)[0].re[0];
}

/** A field's interpolant, as a function of a point in box periods. */
export function interpolant(field: Samples): (point: readonly number[]) => number {
  const { shape, walls } = field;
  const series = seriesOf(walls ? mirrored(field) : field);
  return (point) =>
    valueAt(
      series,
      point.map((each, axis) => (walls?.[axis] ? (each - 0.5 / shape[axis]) / 2 : each)),
    );
}

export function expandAt(series: Series, point: readonly number[]): LocalExpansion {
  const local = { value: 0, gradient: point.map(() => 0), hessian: point.map(() => point.map(() => 0)) };
  for (const { re, derivatives } of partialsAt(series, point, 2)) {
    const [first, second] = derivatives;
    if (first === undefined) local.value = re[0];
    else if (second === undefined) local.gradient[first] = re[0];
    else local.hessian[first][second] = local.hessian[second][first] = re[0];
  }
  return local;
}
