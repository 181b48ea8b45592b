// VTK's XML formats for structured data: .vti, .vtr and .vts.
import { InputError } from '../../model/errors.ts';
import { damaged, quoted } from '../bytes/limits.ts';
import type { Contents } from '../contents.ts';
import { RESAMPLE, SAVE_AS_IMAGE, unreadFormat } from '../foreign.ts';
import { MAX_NOTE_VALUES, type Note, noteAt, noteOf } from '../notes.ts';
import { type Attribute, contentsOfGrid } from './attributes.ts';
import { AXES, cellSides, type Grid, gridOfPoints, imageGrid, rectilinearGrid, sidesOf, UNROTATED } from './grid.ts';
import { assemble, type Block } from './pieces.ts';
import { childrenOf, readXmlDocument, type XmlElement } from './xml-tree.ts';
import { numberTypeOf, ValueReader } from './xml-values.ts';

const FORMATS = new Map([
  ['ImageData', 'VTK image data'],
  ['RectilinearGrid', 'VTK rectilinear grid'],
  ['StructuredGrid', 'VTK structured grid'],
]);

interface Piece extends Block {
  extent: number[];
  /** The arrays of each of its sections, such as PointData. */
  sections: Map<string, XmlElement[]>;
}

interface DataSet {
  element: XmlElement;
  extent: number[];
  sides: number[];
  pieces: Piece[];
  values: ValueReader;
}

function refusalOfKind(kind: string): InputError {
  if (kind === 'UnstructuredGrid') return unreadFormat('a VTK unstructured grid', RESAMPLE);
  if (kind === 'PolyData') return unreadFormat('VTK polydata', RESAMPLE);
  if (kind === 'Collection')
    return unreadFormat('a ParaView collection (.pvd)', 'Import one of the files that it lists.');
  if (/^P[A-Z]/.test(kind)) return unreadFormat('the index of a parallel VTK data set', SAVE_AS_IMAGE);
  return unreadFormat(`a VTK data set of type ${quoted(kind)}`, SAVE_AS_IMAGE);
}

function numbersOf(element: XmlElement, name: string, length: number, otherwise: readonly number[] = []): number[] {
  const numbers = element.attributes[name]
    ?.trim()
    .split(/\s+/, length + 1)
    .map(Number) ?? [...otherwise];
  if (numbers.length !== length || !numbers.every(Number.isFinite))
    throw damaged(`its ${name} is not ${length} numbers`);
  return numbers;
}

const arraysIn = (section: XmlElement | undefined): XmlElement[] =>
  section?.children.filter(({ name }) => name === 'DataArray' || name === 'Array') ?? [];

function piecesOf(element: XmlElement, whole: readonly number[]): Piece[] {
  const pieces = childrenOf(element, 'Piece').map((piece) => {
    const extent = numbersOf(piece, 'Extent', 6);
    if (!extent.every(Number.isSafeInteger)) throw damaged('its Extent is not whole numbers');
    return {
      extent,
      start: AXES.map((axis) => extent[2 * axis] - whole[2 * axis]),
      sides: AXES.map((axis) => extent[2 * axis + 1] - extent[2 * axis] + 1),
      sections: new Map(piece.children.map((section) => [section.name, arraysIn(section)])),
    };
  });
  return pieces.filter(({ sides }) => sides.every((side) => side > 0));
}

/** The array at `index` in a section of every piece, put together. `reduce` says which samples a block of points has. */
function readArray(
  set: DataSet,
  section: string,
  index: number,
  components: number,
  reduce = (block: Block) => block,
): Float64Array {
  const { pieces, values } = set;
  const { sides } = reduce({ start: [0, 0, 0], sides: set.sides });
  const arrayIn = (piece: number): XmlElement | undefined => pieces[piece].sections.get(section)?.[index];
  const partial = new InputError(
    `It holds only part of its grid: its WholeExtent is ${set.extent.join(' ')}, and a piece's Extent is ${pieces[0]?.extent.join(' ') ?? 'empty'}. Merge the pieces: open the whole in ParaView, and save that as one .vti.`,
  );
  return assemble(sides, components, pieces.map(reduce), partial, (piece, count) => {
    const array = arrayIn(piece);
    if (!array || array.attributes.Name !== arrayIn(0)?.attributes.Name)
      throw damaged(`a piece lacks some of its ${section}`);
    return values.read(array, count);
  });
}

function readCoordinates(set: DataSet, axis: number): Float64Array {
  // Pieces side by side along the other axes repeat these.
  const distinct = new Map(set.pieces.map((piece) => [`${piece.start[axis]} ${piece.sides[axis]}`, piece]));
  return readArray({ ...set, pieces: [...distinct.values()] }, 'Coordinates', axis, 1, ({ start, sides }) => ({
    start: [start[axis], 0, 0],
    sides: [sides[axis], 1, 1],
  }));
}

function gridOf(set: DataSet): Grid {
  const { element, extent, sides } = set;
  if (element.name === 'StructuredGrid') return gridOfPoints(readArray(set, 'Points', 0, 3), sides);
  if (element.name === 'RectilinearGrid') return rectilinearGrid(AXES.map((axis) => readCoordinates(set, axis)));
  return imageGrid({
    extent,
    origin: numbersOf(element, 'Origin', 3, [0, 0, 0]),
    spacing: numbersOf(element, 'Spacing', 3, [1, 1, 1]),
    rotation: numbersOf(element, 'Direction', 9, UNROTATED),
  });
}

const cellsOf = ({ start, sides }: Block): Block => ({ start, sides: cellSides(sides) });

function noteOfField(array: XmlElement, values: ValueReader): Note {
  const { Name = '', NumberOfTuples, NumberOfComponents = 1, format = 'ascii', type } = array.attributes;
  const listed = format === 'ascii' && type !== 'String' ? array.text.trim().split(/\s+/).length : undefined;
  const count = listed ?? Number(NumberOfTuples ?? 1) * Number(NumberOfComponents);
  return noteAt(Name, () => {
    if (!Number.isInteger(count) || count < 1 || count > MAX_NOTE_VALUES) return [];
    if (type === 'String') return values.readTexts(array).slice(0, count);
    return numberTypeOf(array) ? [...values.read(array, count)] : [];
  });
}

export async function openXmlVtk(bytes: Buffer): Promise<Contents> {
  // A mesh is named without being parsed, since it may be large.
  const kind = /<VTKFile\b[^>]*?\stype\s*=\s*["']([^"']*)/.exec(bytes.toString('latin1', 0, 2 ** 14))?.[1];
  if (kind !== undefined && !FORMATS.has(kind)) throw refusalOfKind(kind);
  const document = await readXmlDocument(bytes);
  const [element] = childrenOf(document.root, kind ?? '');
  if (!element) throw damaged('it holds no data set of the type that it declares');
  const extent = numbersOf(element, 'WholeExtent', 6);
  const sides = sidesOf(extent, bytes.length);
  const set: DataSet = { element, extent, sides, pieces: piecesOf(element, extent), values: new ValueReader(document) };

  const attributes: Attribute[] = [];
  const fieldData = arraysIn(childrenOf(element, 'FieldData')[0]);
  const others = fieldData.map((array) => `${array.attributes.Name} (not on the grid)`);
  const notes = [noteOf('', 'WholeExtent', extent), ...fieldData.map((array) => noteOfField(array, set.values))];
  for (const section of ['PointData', 'CellData']) {
    const isCellData = section === 'CellData';
    for (const [index, array] of (set.pieces[0]?.sections.get(section) ?? []).entries()) {
      const { Name: name = '', NumberOfComponents, type = '' } = array.attributes;
      const components = Number(NumberOfComponents ?? 1);
      if (!Number.isInteger(components) || components < 1) throw damaged('an array has no components');
      const read = (): Float64Array => readArray(set, section, index, components, isCellData ? cellsOf : undefined);
      if (numberTypeOf(array)) attributes.push({ name, isCellData, components, read });
      else others.push(`${name} (${type === 'String' ? 'text' : `of type ${quoted(type)}`})`);
    }
  }
  return { ...contentsOfGrid(FORMATS.get(element.name) as string, gridOf(set), attributes, others), notes };
}
