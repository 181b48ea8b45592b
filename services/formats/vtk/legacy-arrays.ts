// The arrays of a legacy VTK file, each a line that describes it and then its values. Binary values are big-endian.
import { checkArrayCount, damaged, quoted } from '../bytes/limits.ts';
import { decodeNumbers, type NumberType, widthOf } from '../bytes/numbers.ts';
import { checkedCount } from '../contents.ts';
import { MAX_NOTE_BYTES, MAX_NOTE_VALUES } from '../notes.ts';
import { Cursor } from './cursor.ts';

export interface LegacyArray {
  name: string;
  components: number;
  tuples: number;
  /** Undefined if they are not numbers. */
  read?: () => Float64Array;
  /** The first few, if they are texts. */
  texts?: string[];
}

const NUMBER_TYPES = new Map<string, NumberType>([
  ['char', 'i1'],
  ['signed_char', 'i1'],
  ['unsigned_char', 'u1'],
  ['short', 'i2'],
  ['unsigned_short', 'u2'],
  ['int', 'i4'],
  ['vtkidtype', 'i4'],
  ['unsigned_int', 'u4'],
  ['long', 'i8'],
  ['vtktypeint64', 'i8'],
  ['unsigned_long', 'u8'],
  ['vtktypeuint64', 'u8'],
  ['float', 'f4'],
  ['double', 'f8'],
]);

/** The attributes that are described by a name and a type alone. */
const COMPONENTS = new Map([
  ['VECTORS', 3],
  ['NORMALS', 3],
  ['TENSORS', 9],
  ['TENSORS6', 6],
  ['GLOBAL_IDS', 1],
  ['PEDIGREE_IDS', 1],
  ['EDGE_FLAGS', 1],
]);

export function countFrom(word: string = ''): number {
  if (!/^\d{1,15}$/.test(word)) throw damaged(`it has ${quoted(word)} where a count should be`);
  return Number(word);
}

function decodeName(name: string = ''): string {
  return name.replace(/(%[\da-f]{2})+/gi, (codes) => Buffer.from(codes.replaceAll('%', ''), 'hex').toString());
}

export class ArrayReader {
  readonly #cursor: Cursor;
  readonly #isBinary: boolean;

  constructor(cursor: Cursor, isBinary: boolean) {
    this.#cursor = cursor;
    this.#isBinary = isBinary;
  }

  /** Moves past the values, and leaves decoding them until they are asked for. */
  array(name: string, typeName: string | undefined, tuples: number, components: number): LegacyArray {
    if (components < 1) throw damaged('an array has no components');
    const type = typeName?.toLowerCase() ?? '';
    const texts = type === 'string' || type === 'utf8_string' ? this.#texts(tuples * components) : undefined;
    const read = texts ? undefined : this.#skipValues(type, tuples * components);
    this.#skipMetadata(components);
    return { name: decodeName(name), tuples, components, read, texts };
  }

  /** What follows a line of `words` in a section of so many points or cells. */
  attribute([word, name, ...rest]: string[], tuples: number): LegacyArray[] {
    const keyword = word.toUpperCase();
    const components = COMPONENTS.get(keyword);
    if (components) return [this.array(name, rest[0], tuples, components)];
    switch (keyword) {
      case 'SCALARS':
        if (this.#cursor.isAt('LOOKUP_TABLE')) this.#cursor.words();
        return [this.array(name, rest[0], tuples, countFrom(rest[1] ?? '1'))];
      case 'TEXTURE_COORDINATES':
        return [this.array(name, rest[1], tuples, countFrom(rest[0]))];
      case 'COLOR_SCALARS':
        return [this.#colours(name, tuples, countFrom(rest[0]))];
      case 'LOOKUP_TABLE':
        this.#colours(name, countFrom(rest[0]), 4);
        return [];
      case 'FIELD':
        return this.#field(countFrom(rest[0]));
      default:
        throw damaged(`it has ${quoted(word)} where a keyword should be`);
    }
  }

  /** VTK saves any scalars of unsigned bytes so. In ASCII they are fractions of 255. */
  #colours(name: string, tuples: number, components: number): LegacyArray {
    const array = this.array(name, 'unsigned_char', tuples, components);
    const { read } = array;
    return this.#isBinary || !read ? array : { ...array, read: () => read().map((value) => Math.round(255 * value)) };
  }

  #field(count: number): LegacyArray[] {
    checkArrayCount(count);
    return Array.from({ length: count }).flatMap(() => {
      const [name, components, tuples, type] = this.#cursor.words();
      return name === 'NULL_ARRAY' ? [] : [this.array(name, type, countFrom(tuples), countFrom(components))];
    });
  }

  #skipValues(typeName: string, count: number): LegacyArray['read'] {
    const cursor = this.#cursor;
    const type = NUMBER_TYPES.get(typeName);
    if (!type && typeName !== 'bit') throw damaged(`an array has the unknown type ${quoted(typeName)}`);
    if (!this.#isBinary) {
      const start = cursor.at;
      for (let skipped = 0; skipped < count; skipped++) cursor.skipWord();
      return () => new Cursor(cursor.bytes, start).numbers(checkedCount([count]));
    }
    const data = cursor.take(type ? count * widthOf(type) : Math.ceil(count / 8));
    if (type) return () => decodeNumbers(data, type, checkedCount([count]), false);
    return () => new Float64Array(checkedCount([count])).map((_, at) => (data[at >> 3] >> (7 - (at & 7))) & 1);
  }

  #texts(count: number): string[] {
    const texts: string[] = [];
    for (let at = 0; at < count; at++) {
      const text = this.#text();
      if (at < MAX_NOTE_VALUES) texts.push(text);
    }
    return texts;
  }

  /** In binary, the top two bits of a string's length say how many bytes that length takes. */
  #text(): string {
    const cursor = this.#cursor;
    if (!this.#isBinary) return decodeName(cursor.line());
    const [first] = cursor.take(1);
    const rest = cursor.take([7, 3, 1, 0][first >> 6]);
    return cursor
      .take(rest.reduce((length, byte) => 256 * length + byte, first & 63))
      .toString('utf8', 0, MAX_NOTE_BYTES);
  }

  /** It ends at a blank line, but a component without a name is one too. */
  #skipMetadata(components: number): void {
    const cursor = this.#cursor;
    if (!cursor.isAt('METADATA')) return;
    cursor.words();
    for (let line = 'METADATA'; line !== '' && cursor.at < cursor.bytes.length; ) {
      line = cursor.line();
      if (line === 'COMPONENT_NAMES') for (let skipped = 0; skipped < components; skipped++) cursor.line();
    }
  }
}
