// A mesh saved as a table of its nodes' coordinates, with the values in arrays of their own.
import { reverseAxes } from '../../field/indexing.ts';
import type { StoredArray } from '../../formats/contents.ts';
import { RESAMPLE } from '../../formats/foreign.ts';
import { InputError } from '../../model/errors.ts';
import { GRID_AXIS_NAMES, product } from '../../model/problem.ts';
import { type Candidate, squeezed } from './candidate.ts';
import { asWord, axisNamed, groupOf, namesBookkeeping } from './names.ts';
import { type Placing, placingOf } from './point-list.ts';

const NODES =
  /(^|[/.])(geometry|((node|nodal|vertex|dof|mesh|cell)_?)?(coord(inate)?s?|cent(er|re|roid)s)|points?|pts|nodes?|vertices|pos(itions?)?|xyz?|[xpr])$/i;
const CELLS = /(^|[/.])(topology|connectivity|conn|cells|elements?|elems?|tri(angles)?|quads|faces)$/i;
const LEAST_NODES = 17;
/** More columns beside the nodes are frames, and not components. */
const MOST_COMPONENTS = 3;

interface Points {
  name: string;
  count: number;
  /** A vector for each of x, y and z that it has. */
  read(): Float64Array[];
}

export function namesCells(name: string): boolean {
  return CELLS.test(name);
}

/** The columns of a table with a row for each item, or its rows if it is the other way round. */
function vectorsOf(array: StoredArray, count: number): Float64Array[] {
  const shape = squeezed(array.shape);
  const values = shape.length === 2 && shape[0] === count ? reverseAxes(array.read(), shape) : array.read();
  return Array.from({ length: values.length / count }, (_, at) => values.subarray(at * count, (at + 1) * count));
}

function nodesAmong(arrays: readonly StoredArray[]): Points[] {
  const tables = arrays.flatMap((array) => {
    const shape = squeezed(array.shape);
    const count = Math.max(...shape);
    const isNodes = NODES.test(array.name) && shape.length === 2 && Math.min(...shape) <= 3 && count >= LEAST_NODES;
    return isNodes ? [{ name: array.name, count, read: () => vectorsOf(array, count) }] : [];
  });
  const vectors = [0, 1, 2].flatMap(
    (direction) =>
      arrays.find(({ name, shape }) => axisNamed(name) === direction && squeezed(shape).length === 1) ?? [],
  );
  const count = product(vectors[0]?.shape ?? []);
  // A grid's own x and y may be of one length too, but then do not repeat.
  const isList =
    vectors.length > 1 &&
    vectors.every(({ shape }) => product(shape) === count) &&
    new Set(vectors[0].read()).size <= count / 4;
  const name = vectors.map((vector) => vector.name).join(', ');
  return isList ? [...tables, { name, count, read: () => vectors.map((vector) => vector.read()) }] : tables;
}

function centresOf(cells: StoredArray, nodes: Points): Points {
  const count = Math.max(...cells.shape);
  const read = (): Float64Array[] => {
    const corners = vectorsOf(cells, count);
    const first = corners.some((each) => each.includes(0)) ? 0 : 1;
    return nodes
      .read()
      .map((along) =>
        corners[0].map((_, cell) => corners.reduce((sum, each) => sum + along[each[cell] - first], 0) / corners.length),
      );
  };
  return { name: `the centres of ${cells.name}`, count, read };
}

function candidatesOn(
  { shape, rulers, directions, places }: Placing,
  array: StoredArray,
  isCellData: boolean,
): Candidate[] {
  const [count, size] = [places.length, product(shape)];
  const sets = product(array.shape) / count;
  const axisNames = directions.map((direction) => [GRID_AXIS_NAMES[direction]]);
  const placed = (vectors: Float64Array[]): Float64Array => {
    const values = new Float64Array(vectors.length * size);
    for (const [set, vector] of vectors.entries()) {
      const own = values.subarray(set * size);
      for (let row = 0; row < count; row++) own[places[row]] = vector[row];
      if (vector.some((value, row) => Math.abs(value - own[places[row]]) > 1e-6 * (1 + Math.abs(value))))
        throw new InputError(
          'It has different values at one node. Project the field onto continuous elements, and save that.',
        );
    }
    return values;
  };
  const { name, marksFound } = array;
  const common = { name, marksFound, isCellData, isAside: namesBookkeeping(name) };
  if (sets > MOST_COMPONENTS || (sets > 1 && squeezed(array.shape)[0] === sets)) {
    const read = (): Float64Array => placed(vectorsOf(array, count));
    return [
      { ...common, shape: [sets, ...shape], rulers: [undefined, ...rulers], axisNames: [['t'], ...axisNames], read },
    ];
  }
  return Array.from({ length: sets }, (_, set) => ({
    ...common,
    name: sets > 1 ? `${name}:${set}` : name,
    shape,
    rulers,
    axisNames,
    read: () => placed([vectorsOf(array, count)[set]]),
  }));
}

function refused({ name, shape }: StoredArray, cause: string): Candidate[] {
  const read = (): never => {
    throw new InputError(`${cause} ${RESAMPLE}`);
  };
  return [{ name, shape, read }];
}

/** The fields that each array of the mesh makes, which for its own tables are none. Other arrays are not in the map. */
export function fieldsOnNodes(arrays: readonly StoredArray[]): Map<StoredArray, Candidate[]> {
  const nodes = nodesAmong(arrays);
  const fields = new Map<StoredArray, Candidate[]>();
  if (nodes.length === 0) return fields;
  const names = new Set(arrays.map(({ name }) => name));
  const cells = arrays.filter(({ name, shape }) => namesCells(name) && squeezed(shape).length === 2);
  const isMesh = (array: StoredArray): boolean =>
    cells.includes(array) || nodes.some(({ name }) => name.split(', ').includes(array.name));
  const mesh = new Set(arrays.filter(isMesh));
  const centres = cells.map((each) =>
    centresOf(each, nodes.find((own) => groupOf(own.name) === groupOf(each.name)) ?? nodes[0]),
  );
  const numberIn = (name: string): string | undefined => /\d+/.exec(name)?.[0];
  const placings = new Map<Points, Placing | undefined>();
  for (const array of arrays.filter((each) => !mesh.has(each))) {
    const shape = squeezed(array.shape);
    const fitting = [...nodes, ...centres].filter(({ count }) => shape.length <= 2 && shape.includes(count));
    // Each step of a run may have its own mesh.
    const points = fitting.find(({ name }) => numberIn(name) === numberIn(array.name)) ?? fitting[0];
    if (!points) continue;
    if (!placings.has(points)) placings.set(points, placingOf(points.read()));
    const placing = placings.get(points);
    if (names.has(`${groupOf(array.name)}cell_dofs`))
      fields.set(array, refused(array, 'Its values are in the order of its cell_dofs, and not of its nodes.'));
    else if (placing) fields.set(array, candidatesOn(placing, array, centres.includes(points)));
    // A grid may have as many rows as some list has points.
    else if (shape.length === 1 || Math.min(...shape) < LEAST_NODES)
      fields.set(array, refused(array, `Its points, ${asWord(points.name)}, do not fill an evenly spaced grid.`));
  }
  if (fields.size > 0) for (const array of mesh) fields.set(array, []);
  return fields;
}
