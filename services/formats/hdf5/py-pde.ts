// py-pde describes its grid in JSON: on the dataset of one field, and on the root of a storage. A storage's `data` has
// an axis of time, then any axes of components, then those of the grid, whose samples are at the centres of cells.
import { z } from 'zod';
import { product } from '../../model/problem.ts';
import type { StoredArray } from '../contents.ts';
import { type Note, noteOf } from '../notes.ts';
import type { Entry } from './entries.ts';
import type { Scales } from './netcdf.ts';

const MAX_SIDE = 2 ** 20;
const MAX_COMPONENTS = 256;

const gridSchema = z.object({
  class: z.string(),
  shape: z.array(z.number().int().min(1).max(MAX_SIDE)).min(1).max(3),
  bounds: z.array(z.tuple([z.number(), z.number()])).optional(),
  periodic: z.union([z.boolean(), z.array(z.boolean())]).optional(),
});
type Grid = z.infer<typeof gridSchema>;

/** Its JSON holds more JSON, as strings. */
function parsed(text: unknown): Record<string, unknown> {
  try {
    return Object(JSON.parse(String(text)));
  } catch {
    return {};
  }
}

function gridOf({ path, attributes }: Entry, root: Entry): { grid: Grid; isStorage: boolean } | undefined {
  const isStorage = path === 'data' && root.attributes.has('field_attributes');
  const field = isStorage ? parsed(root.attributes.get('field_attributes')) : Object.fromEntries(attributes);
  // A collection leaves the grid to its members.
  const grid = gridSchema.safeParse(parsed(field.grid ?? Object(parsed(field.fields)[0]).grid)).data;
  return grid && { grid, isStorage };
}

function centresOf({ shape, bounds }: Grid): Float64Array[] {
  return shape.map((side, axis) => {
    const [low, high] = bounds?.[axis] ?? [0, side];
    return new Float64Array(side).map((_, at) => low + ((at + 0.5) * (high - low)) / side);
  });
}

/** An array for each component, or why there is none, or undefined if the dataset is not py-pde's. */
export function pyPdeArrays(
  entry: Entry,
  array: StoredArray,
  root: Entry,
  scales: Scales,
): { arrays: StoredArray[]; notes: Note[] } | string | undefined {
  const found = gridOf(entry, root);
  if (!found) return undefined;
  const { grid, isStorage } = found;
  if (!['CartesianGrid', 'UnitGrid'].includes(grid.class)) return 'not on a Cartesian grid';
  const leading = array.shape.slice(0, -grid.shape.length);
  const components = product(leading.slice(isStorage ? 1 : 0));
  const times = isStorage ? scales.valuesOf('times', leading[0]) : undefined;
  const fits = String(array.shape.slice(leading.length)) === String(grid.shape) && components <= MAX_COMPONENTS;
  if (!fits || (isStorage && !times)) return undefined;

  // A storage may have set aside more frames than it filled.
  const filled = Number(root.attributes.get('data_length')?.[0] ?? Number.NaN);
  const frames = times?.subarray(0, filled >= 0 ? filled : undefined);
  const shape = frames ? [frames.length, ...grid.shape] : grid.shape;
  const coordinates = frames ? [frames, ...centresOf(grid)] : centresOf(grid);
  const cells = product(grid.shape);
  const readComponent = (component: number): Float64Array => {
    const stored = array.read();
    return new Float64Array(product(shape)).map(
      (_, at) => stored[(Math.floor(at / cells) * components + component) * cells + (at % cells)],
    );
  };
  const axisNames = [...(frames ? 't' : ''), ...'xyz'].slice(0, shape.length).map((name) => [name]);
  const arrays = Array.from({ length: components }, (_, component) => ({
    name: components > 1 ? `${array.name}:${component}` : array.name,
    shape,
    coordinates,
    isCellData: true,
    axisNames,
    read: () => readComponent(component),
  }));
  return { arrays, notes: [noteOf(entry.path, 'periodic', [grid.periodic ?? []].flat().map(String))] };
}
