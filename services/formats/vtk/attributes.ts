// From the arrays on a VTK grid, in either family of formats, to arrays with x first.

import { rearranged } from '../../field/indexing.ts';
import { InputError } from '../../model/errors.ts';
import { product } from '../../model/problem.ts';
import { checkArrayCount } from '../bytes/limits.ts';
import type { Contents, StoredArray } from '../contents.ts';
import { AXES, type Grid } from './grid.ts';

export interface Attribute {
  name: string;
  isCellData: boolean;
  components: number;
  /** Components fastest, then the grid's indices in order. */
  read(): Float64Array;
}

/** Up to a tensor's. */
const MAX_COMPONENTS = 9;
const BOOKKEEPING = /^vtk[A-Z]/;

/** Blanked and invalid samples hold zeros or leftovers, and ghosts lie outside the box. */
function checkMasks(attributes: readonly Attribute[], isCellData: boolean): void {
  for (const mask of attributes) {
    const isOwn = mask.isCellData === isCellData;
    if (mask.name === 'vtkValidPointMask' && isOwn && mask.read().includes(0)) {
      throw new InputError(
        'Some of its points are marked as invalid, since they lay outside the mesh. Resample it within bounds that the mesh fills.',
      );
    }
    if (/^vtkGhost(Type|Levels)$/.test(mask.name) && mask.read().some((flags) => flags !== 0)) {
      throw new InputError(
        'Some of its points or cells are blanked, or are ghosts. Save a whole grid that the field fills, without ghost layers.',
      );
    }
  }
}

function centresOf(positions: Float64Array): Float64Array {
  return positions.length === 1 ? positions : positions.subarray(1).map((next, at) => (positions[at] + next) / 2);
}

function inPlace(values: Float64Array, components: number, places?: Int32Array): Float64Array {
  if (!places) return values;
  const placed = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++)
    placed[places[Math.floor(at / components)] * components + (at % components)] = values[at];
  return placed;
}

export function contentsOfGrid(format: string, grid: Grid, attributes: Attribute[], unusable: string[]): Contents {
  const order = AXES.map((direction) => grid.findIndex((axis) => axis.direction === direction));
  const points = grid.map(({ positions }) => positions);
  const centres = points.map(centresOf);
  const pointNames = new Set(attributes.filter(({ isCellData }) => !isCellData).map(({ name }) => name));
  const axisNames = [['x'], ['y'], ['z']];
  const uses = new Map<string, number>();
  const arrays: StoredArray[] = [];
  const others = [...unusable];

  for (const attribute of attributes.filter(({ name }) => !BOOKKEEPING.test(name))) {
    const { isCellData, components } = attribute;
    const plainName = isCellData && pointNames.has(attribute.name) ? `cells/${attribute.name}` : attribute.name;
    const use = (uses.get(plainName) ?? 0) + 1;
    uses.set(plainName, use);
    const name = use > 1 ? `${plainName}#${use}` : plainName;
    if (components > MAX_COMPONENTS) {
      others.push(`${name} (${components} components)`);
      continue;
    }
    if (isCellData && grid.places) {
      others.push(`${name} (on cells, whose order is unknown since its points are not listed x fastest)`);
      continue;
    }
    const samples = isCellData ? centres : points;
    const sides = samples.map(({ length }) => length);
    const shape = order.map((axis) => sides[axis]);
    const strides = order.map((axis) => components * product(sides.slice(0, axis)));
    const coordinates = order.map((axis) => samples[axis]);
    for (let component = 0; component < components; component++) {
      const read = (): Float64Array => {
        checkMasks(attributes, isCellData);
        const stored = inPlace(attribute.read(), components, grid.places).subarray(component);
        return rearranged(stored, shape, (axis, index) => index * strides[axis]);
      };
      arrays.push({
        name: components > 1 ? `${name}:${component}` : name,
        shape,
        coordinates,
        axisNames,
        isCellData,
        read,
      });
    }
    checkArrayCount(arrays.length);
  }
  return { format, arrays, others };
}
