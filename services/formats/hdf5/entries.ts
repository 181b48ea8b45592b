// The groups and datasets of an HDF5 file, before any program's conventions are applied.
import type { Dataset, Group } from 'h5wasm';
import { InputError } from '../../model/errors.ts';
import { product } from '../../model/problem.ts';
import { checkArrayCount, MAX_UNPACKED_BYTES, quoted, tooLarge } from '../bytes/limits.ts';
import { decodeNumbers, isNumberType, type NumberType, widthOf } from '../bytes/numbers.ts';
import { checkedCount, type StoredArray } from '../contents.ts';
import { MAX_NOTE_BYTES, MAX_NOTE_VALUES, type Note, type NoteValue, noteAt } from '../notes.ts';
import { type Library, loadFile, type WithFile } from './library.ts';

export interface Entry {
  /** Without the leading slash, and so empty for the root. */
  path: string;
  /** Those that are a few numbers or texts. Any other is there, but empty. */
  attributes: Map<string, NoteValue[]>;
  /** Of a dataset that is a few texts, or one record. */
  notes?: Note[];
  array?: StoredArray;
  type?: NumberType;
  /** For each axis, the path of the dataset that is attached as its scale. */
  scales?: (string | undefined)[];
  /** Why a dataset is not an array of real numbers. */
  unusable?: string;
}

const INTEGER = 0;
const FLOAT = 1;
const COMPOUND = 6;
const ENUM = 8;
const TEXT = 3;
const OTHER_CLASSES: Record<number, string> = { [FLOAT]: 'extended precision', [TEXT]: 'text', 7: 'references' };
/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset have the ids up to this. */
const LAST_BUILT_IN_FILTER = 6;

type Metadata = Dataset['metadata'];

function numberTypeOf({ type, size, signed }: Metadata): NumberType | undefined {
  const code = `${type === FLOAT ? 'f' : signed ? 'i' : 'u'}${size}`;
  return [INTEGER, FLOAT, ENUM].includes(type) && isNumberType(code) ? code : undefined;
}

function whyNotReal({ type, compound_type: compound }: Metadata): string {
  if (type !== COMPOUND) return OTHER_CLASSES[type] ?? 'not plain numbers';
  return /^(r,i|re,im|real,imag)$/.test(String(compound?.members.map(({ name }) => name))) ? 'complex' : 'records';
}

export function textOf({ attributes }: Entry, name: string): string {
  return String(attributes.get(name)?.[0] ?? '');
}

function isPlain({ type, size, total_size: count }: Metadata): boolean {
  const isKnown = [TEXT, INTEGER, ENUM].includes(type) || (type === FLOAT && (size === 4 || size === 8));
  return isKnown && !(count > MAX_NOTE_VALUES) && size <= MAX_NOTE_BYTES;
}

function plainValues(stored: unknown): NoteValue[] {
  return [stored].flat(4).map((value) => (typeof value === 'number' ? value : String(value ?? '')));
}

function attributesOf(object: Group | Dataset, library: Library): Entry['attributes'] {
  const { file_id: file, path } = object;
  const attributes: Entry['attributes'] = new Map();
  for (const name of library.get_attribute_names(file, path)) {
    const metadata = library.get_attribute_metadata(file, path, name);
    const isWanted = isPlain(metadata) && metadata.total_size > 0;
    attributes.set(name, isWanted ? plainValues(object.get_attribute(name, true)) : []);
  }
  return attributes;
}

function notesOfDataset(withFile: WithFile, path: string, metadata: Metadata): Note[] {
  const stored = (): unknown => withFile((file) => (file.get(path) as Dataset).json_value);
  if (metadata.type === TEXT) return isPlain(metadata) ? [noteAt(path, () => plainValues(stored()))] : [];
  const members = metadata.compound_type?.members ?? [];
  if (metadata.total_size !== 1 || !members.every(isPlain)) return [];
  return members.map(({ name }, at) => ({ place: path, name, read: () => [plainValues(stored())[at]] }));
}

function readDataset(withFile: WithFile, path: string, type: NumberType, { shape, chunks }: Metadata): Float64Array {
  const count = checkedCount(shape ?? []);
  if (count === 0) return new Float64Array();
  // The library unpacks a whole chunk at a time, however little of it is in use.
  if (product(chunks ?? []) * widthOf(type) > MAX_UNPACKED_BYTES) throw tooLarge();
  return withFile(({ file_id: file }, library) => {
    const filter = library.get_dataset_filters(file, path).find(({ id }) => id > LAST_BUILT_IN_FILTER);
    if (filter) {
      throw new InputError(
        `It is compressed with the HDF5 filter ${quoted(filter.name.split(/[;:]/)[0] || String(filter.id))}. Save it with gzip compression, or none.`,
      );
    }
    const size = count * widthOf(type);
    const address = library._malloc(size);
    if (address === 0) throw tooLarge();
    try {
      // Where nothing was written and no fill value is set, the library leaves the memory as it finds it.
      library.HEAPU8.fill(0, address, address + size);
      library.get_dataset_data(file, path, null, null, null, BigInt(address));
      // It has already put the bytes in its own order.
      return decodeNumbers(Buffer.from(library.HEAPU8.buffer, address, size), type, count, true);
    } finally {
      library._free(address);
    }
  });
}

function entryOfDataset(withFile: WithFile, dataset: Dataset, entry: Entry): Entry {
  const { metadata } = dataset;
  const { shape } = metadata;
  const type = numberTypeOf(metadata);
  if (!shape) return { ...entry, unusable: 'empty' };
  // The library would give zeros for the sources that it cannot find.
  if (metadata.virtual_sources) return { ...entry, unusable: 'virtual: its values are kept elsewhere' };
  if (!type) return { ...entry, unusable: whyNotReal(metadata), notes: notesOfDataset(withFile, entry.path, metadata) };
  const scales = entry.attributes.has('DIMENSION_LIST')
    ? shape.map((_, axis) => dataset.get_attached_scales(axis)[0]?.slice(1))
    : undefined;
  const read = (): Float64Array => readDataset(withFile, entry.path, type, metadata);
  return { ...entry, type, scales, array: { name: entry.path, shape, read } };
}

/** The root first, and each group before what it holds. */
export async function listEntries(bytes: Buffer, isWanted: (path: string) => boolean = () => true): Promise<Entry[]> {
  const withFile = await loadFile(bytes);
  return withFile((file, library) => {
    const paths = file.paths().filter(isWanted);
    checkArrayCount(paths.length);
    const entryAt = (path: string): Entry => {
      const object = path === '' ? file : file.get(path);
      if (object && 'obj_path' in object) return { path, attributes: new Map(), unusable: 'a link to another file' };
      if (!object || !('keys' in object || 'filters' in object)) return { path, attributes: new Map() };
      const entry = { path, attributes: attributesOf(object, library) };
      return 'filters' in object ? entryOfDataset(withFile, object, entry) : entry;
    };
    return ['', ...paths].map((path) => {
      try {
        return entryAt(path);
      } catch (error) {
        if (path === '') throw error;
        // One broken link or odd attribute need not cost the rest.
        library.activate_throwing_error_handler();
        return { path, attributes: new Map(), unusable: 'unreadable' };
      }
    });
  });
}
