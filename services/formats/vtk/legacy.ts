// Legacy .vtk, versions 2 to 5.1: three lines of preamble, the grid, and sections of point and cell data.
import { product } from '../../model/problem.ts';
import { checkArrayCount, cutShort, damaged, quoted } from '../bytes/limits.ts';
import type { Contents } from '../contents.ts';
import { RESAMPLE, unreadFormat } from '../foreign.ts';
import { MAX_NOTE_VALUES, noteAt, notesInText } from '../notes.ts';
import { type Attribute, contentsOfGrid } from './attributes.ts';
import { Cursor } from './cursor.ts';
import { cellSides, type Grid, gridOfPoints, imageGrid, rectilinearGrid, sidesOf, UNROTATED } from './grid.ts';
import { ArrayReader, countFrom, type LegacyArray } from './legacy-arrays.ts';

const FORMATS = new Map([
  ['STRUCTURED_POINTS', 'VTK structured points'],
  ['RECTILINEAR_GRID', 'VTK rectilinear grid'],
  ['STRUCTURED_GRID', 'VTK structured grid'],
]);
const MESHES = new Map([
  ['UNSTRUCTURED_GRID', 'a VTK unstructured grid'],
  ['POLYDATA', 'VTK polydata'],
]);

/** The keywords of the grid that are followed by so many numbers, and those that are followed by an array. */
const SETTINGS = new Map([
  ['DIMENSIONS', 3],
  ['EXTENT', 6],
  ['ORIGIN', 3],
  ['SPACING', 3],
  ['ASPECT_RATIO', 3],
  ['DIRECTION', 9],
]);
const COORDINATES = ['X_COORDINATES', 'Y_COORDINATES', 'Z_COORDINATES'];

interface Geometry {
  settings: Map<string, number[]>;
  arrays: Map<string, LegacyArray>;
  fields: Map<string, LegacyArray>;
}

function readPreamble(cursor: Cursor): { kind: string; title: string; isBinary: boolean } {
  cursor.words();
  // Some writers leave out the title.
  const title = cursor.line();
  const encoding = (cursor.isAt('DATASET') ? title : cursor.word()).toUpperCase();
  if (encoding !== 'ASCII' && encoding !== 'BINARY') throw damaged('its third line is neither ASCII nor BINARY');
  const keyword = cursor.word().toUpperCase();
  const kind = keyword === 'DATASET' ? cursor.word().toUpperCase() : keyword;
  if (!FORMATS.has(kind)) {
    if (!cursor.hasWord()) throw cutShort();
    throw unreadFormat(MESHES.get(kind) ?? `a VTK data set of type ${quoted(kind)}`, RESAMPLE);
  }
  return { kind, title, isBinary: encoding === 'BINARY' };
}

function readGeometry(cursor: Cursor, reader: ArrayReader): Geometry {
  const geometry: Geometry = { settings: new Map(), arrays: new Map(), fields: new Map() };
  while (cursor.hasWord() && !cursor.isAt('POINT_DATA') && !cursor.isAt('CELL_DATA')) {
    const keyword = cursor.word().toUpperCase();
    const length = SETTINGS.get(keyword);
    if (length) {
      const numbers = [...cursor.numbers(length)];
      if (!numbers.every(Number.isFinite)) throw damaged(`its ${keyword} is not finite`);
      geometry.settings.set(keyword, numbers);
    } else if (keyword === 'FIELD') {
      for (const field of reader.attribute([keyword, ...cursor.words()], 0)) geometry.fields.set(field.name, field);
      checkArrayCount(geometry.fields.size);
    } else if (keyword === 'POINTS' || keyword === 'BLANKING' || COORDINATES.includes(keyword)) {
      const [count, type] = cursor.words();
      geometry.arrays.set(keyword, reader.array(keyword, type, countFrom(count), keyword === 'POINTS' ? 3 : 1));
    } else throw cursor.hasWord() ? damaged(`it has ${quoted(keyword)} where a keyword should be`) : cutShort();
  }
  return geometry;
}

function valuesOf({ arrays }: Geometry, keyword: string, tuples: number): Float64Array {
  const array = arrays.get(keyword);
  if (!array?.read || array.tuples !== tuples) throw damaged(`its ${keyword} do not match its DIMENSIONS`);
  return array.read();
}

function gridOf(kind: string, geometry: Geometry, fileBytes: number): Grid {
  const { settings } = geometry;
  const extent = settings.get('EXTENT') ?? settings.get('DIMENSIONS')?.flatMap((side) => [0, side - 1]);
  if (!extent) throw damaged('it gives no DIMENSIONS');
  const sides = sidesOf(extent, fileBytes);
  if (kind === 'STRUCTURED_GRID') return gridOfPoints(valuesOf(geometry, 'POINTS', product(sides)), sides);
  if (kind === 'RECTILINEAR_GRID')
    return rectilinearGrid(COORDINATES.map((keyword, axis) => valuesOf(geometry, keyword, sides[axis])));
  return imageGrid({
    extent,
    origin: settings.get('ORIGIN') ?? [0, 0, 0],
    spacing: settings.get('SPACING') ?? settings.get('ASPECT_RATIO') ?? [1, 1, 1],
    rotation: settings.get('DIRECTION') ?? UNROTATED,
  });
}

export function openLegacyVtk(bytes: Buffer): Contents {
  const cursor = new Cursor(bytes);
  const { kind, title, isBinary } = readPreamble(cursor);
  const reader = new ArrayReader(cursor, isBinary);
  const geometry = readGeometry(cursor, reader);
  const grid = gridOf(kind, geometry, bytes.length);
  const sides = grid.map(({ positions }) => positions.length);
  const others = [...geometry.fields.keys()].map((name) => `${name} (not on the grid)`);
  const attributes: Attribute[] = [];
  const visibility = geometry.arrays.get('BLANKING')?.read;
  if (visibility) {
    const read = (): Float64Array => visibility().map((isVisible) => Number(!isVisible));
    attributes.push({ name: 'vtkGhostType', isCellData: false, components: 1, read });
  }

  let isCellData = false;
  let count = 0;
  while (cursor.hasWord()) {
    const words = cursor.words();
    const keyword = words[0].toUpperCase();
    if (keyword === 'POINT_DATA' || keyword === 'CELL_DATA') {
      isCellData = keyword === 'CELL_DATA';
      count = countFrom(words[1]);
      continue;
    }
    for (const { name, components, tuples, read } of reader.attribute(words, count)) {
      const expected = product(isCellData ? cellSides(sides) : sides);
      if (count !== expected)
        throw damaged(`it has values for ${count} ${isCellData ? 'cells' : 'points'}, and its grid has ${expected}`);
      if (read && tuples === count) attributes.push({ name, isCellData, components, read });
      else others.push(`${name} (${read ? 'not on the grid' : 'text'})`);
    }
    checkArrayCount(attributes.length + others.length);
  }
  const notes = Array.from(geometry.fields.values(), ({ name, tuples, components, read, texts }) =>
    noteAt(name, () => (tuples * components > MAX_NOTE_VALUES ? [] : [...(read?.() ?? texts ?? [])])),
  );
  const contents = contentsOfGrid(FORMATS.get(kind) as string, grid, attributes, others);
  return { ...contents, notes: [...notes, ...notesInText(title)] };
}
