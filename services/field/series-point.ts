import type { Samples } from '../model/problem.ts';
import { type Series, seriesOf } from './series.ts';
import { mirrored } from './walls.ts';

/** A series and its derivatives at one point, per radian: coordinate i enters as 2π·xᵢ. */
export interface LocalExpansion {
  value: number;
  gradient: number[];
  hessian: number[][];
}

/** Plain arrays, since most are a few numbers long, and a typed one costs more to make than to fill. */
interface Complexes {
  re: ArrayLike<number>;
  im: ArrayLike<number>;
}

interface Partial extends Complexes {
  /** The axes differentiated so far. */
  derivatives: number[];
}

/** Each wave of one axis at a position, after `order` derivatives. */
function wavesAt(reach: number, position: number, order: number): Complexes {
  const re: number[] = [];
  const im: number[] = [];
  for (let k = 0 - reach; k <= reach; k++) {
    const angle = 2 * Math.PI * (k * position + order / 4);
    const size = order === 0 ? 1 : order === 1 ? k : k * k;
    re.push(size * Math.cos(angle));
    im.push(size * Math.sin(angle));
  }
  return { re, im };
}

/** Sums over the last axis. */
function contract(source: Complexes, { re: cos, im: sin }: Complexes, derivatives: number[]): Partial {
  const { re: sourceRe, im: sourceIm } = source;
  const re: number[] = [];
  const im: number[] = [];
  for (let at = 0; at < sourceRe.length; ) {
    let sumRe = 0;
    let sumIm = 0;
    for (let index = 0; index < cos.length; index++, at++) {
      sumRe += sourceRe[at] * cos[index] - sourceIm[at] * sin[index];
      sumIm += sourceRe[at] * sin[index] + sourceIm[at] * cos[index];
    }
    re.push(sumRe);
    im.push(sumIm);
  }
  return { re, im, derivatives };
}

function partialsAt(series: Series, point: readonly number[], maxOrder: 0 | 2): Partial[] {
  let partials: Partial[] = [{ re: series.re, im: series.im, derivatives: [] }];
  for (let axis = point.length - 1; axis >= 0; axis--) {
    const waves: Complexes[] = [];
    for (let order = 0; order <= maxOrder; order++) waves.push(wavesAt(series.reach[axis], point[axis], order));
    const next: Partial[] = [];
    for (const partial of partials) {
      for (let order = 0, taken = partial.derivatives; taken.length <= maxOrder; order++, taken = [...taken, axis])
        next.push(contract(partial, waves[order], taken));
    }
    partials = next;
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
