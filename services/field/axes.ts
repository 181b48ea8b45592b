import { componentCount, MAX_GRID_DIM, type Samples } from '../model/problem.ts';
import { pick, sampledAxes, squeezed } from '../model/section.ts';
import { eachComponent } from './components.ts';
import { rearranged, stridesOf } from './indexing.ts';
import { resample } from './series.ts';
/** The field on a list of axes, in that order. One that it lacks, given as −1, is constant; one that is left out is cut at its middle. */
export function onAxes(
  field: Samples,
  axes: readonly number[],
  shape: readonly number[] = pick(field.shape, axes),
): Float64Array {
  if (componentCount(field) > 1)
    return eachComponent(field, (each) => ({ ...each, shape: [...shape], values: onAxes(each, axes, shape) })).values;
  const strides = stridesOf(field.shape);
  const start = field.shape.reduce(
    (sum, side, axis) => sum + (axes.includes(axis) ? 0 : (side >> 1) * strides[axis]),
    0,
  );
  return rearranged(field.values.subarray(start), shape, (place, index) => index * (strides[axes[place]] ?? 0));
}

/** Like `resample`, for a section too. There, a side of 1 cuts the pattern through its middle. */
export function resampleSection<Given extends Samples>(field: Given, shape: readonly number[]): Given {
  if (shape.length <= MAX_GRID_DIM) return resample(field, shape);
  const axes = sampledAxes(field);
  const sides = axes.map((axis) => (shape[axis] > 1 ? shape[axis] : field.shape[axis]));
  const places = shape.map((side, axis) => (side > 1 ? axes.indexOf(axis) : -1));
  return { ...field, shape: [...shape], values: onAxes(resample(squeezed(field), sides), places, shape) };
}
