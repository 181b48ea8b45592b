// The values of a DataArray: ASCII or base64 inside it, or raw or base64 at an offset into the appended data.
import { constants } from 'node:buffer';
import { InputError } from '../../model/errors.ts';
import { inflateExactly } from '../bytes/inflate.ts';
import { cutShort, damaged, MAX_COMPRESSION, quoted, sliceOf, tooLarge } from '../bytes/limits.ts';
import { unpackLz4 } from '../bytes/lz4.ts';
import { decodeNumbers, isNumberType, type NumberType, numberAt, widthOf } from '../bytes/numbers.ts';
import { MAX_NOTE_BYTES } from '../notes.ts';
import { Cursor } from './cursor.ts';
import { childrenOf, type XmlDocument, type XmlElement } from './xml-tree.ts';

type Unpacker = (packed: Buffer, out: Buffer) => void;

const UNPACKERS = new Map<string, Unpacker>([
  ['vtkZLibDataCompressor', (packed, out) => inflateExactly(packed, 'zlib', out.length).copy(out)],
  ['vtkLZ4DataCompressor', unpackLz4],
]);
const MAX_BLOCKS = 2 ** 18;

const wrongSize = (): InputError => damaged('an array is not of the size that its extent implies');

export function numberTypeOf({ attributes }: XmlElement): NumberType | undefined {
  const [, kind, bits] = /^(Int|UInt|Float)(\d+)$/.exec(attributes.type ?? '') ?? [];
  const code = `${kind?.[0].toLowerCase()}${Number(bits) / 8}`;
  return isNumberType(code) ? code : undefined;
}

/** A header and its data may be encoded apart, which leaves padding in the middle. */
function decodeBase64(text: string): Buffer {
  const padding = /=[=\s]*/.exec(text);
  const split = padding ? padding.index + padding[0].length : text.length;
  return Buffer.concat([Buffer.from(text.slice(0, split), 'base64'), Buffer.from(text.slice(split), 'base64')]);
}

function offsetsWithin({ attributes, children }: XmlElement): number[] {
  return attributes.offset === undefined ? children.flatMap(offsetsWithin) : [Number(attributes.offset)];
}

export class ValueReader {
  readonly #document: XmlDocument;
  readonly #isLittle: boolean;
  readonly #sizeType: NumberType;
  readonly #offsets: number[];

  constructor(document: XmlDocument) {
    const { attributes } = document.root;
    this.#document = document;
    this.#isLittle = attributes.byte_order !== 'BigEndian';
    this.#sizeType = attributes.header_type === 'UInt64' ? 'u8' : 'u4';
    this.#offsets = offsetsWithin(document.root).sort((a, b) => a - b);
  }

  /** The caller has held `count` to the limits. */
  read(array: XmlElement, count: number): Float64Array {
    const type = numberTypeOf(array);
    const { format = 'ascii' } = array.attributes;
    if (!type) throw damaged('an array does not hold numbers');
    if (format === 'ascii') {
      const cursor = new Cursor(Buffer.from(array.text));
      const values = cursor.numbers(count);
      if (cursor.hasWord()) throw wrongSize();
      return values;
    }
    if (format !== 'binary' && format !== 'appended')
      throw damaged(`an array has the unknown format ${quoted(format)}`);
    return decodeNumbers(this.#payload(this.#storedOf(array), count * widthOf(type)), type, count, this.#isLittle);
  }

  /** Each ends with a NUL. Long ones are left out. */
  readTexts(array: XmlElement): string[] {
    if ((array.attributes.format ?? 'ascii') === 'ascii')
      return String(Buffer.from(array.text.trim().split(/\s+/, MAX_NOTE_BYTES).map(Number))).split('\0');
    const stored = this.#storedOf(array);
    const sizeAt = (index: number): number => this.#sizeAt(stored, index);
    const isPacked = Boolean(this.#document.root.attributes.compressor);
    const size = isPacked ? (sizeAt(0) - 1) * sizeAt(1) + (sizeAt(2) || sizeAt(1)) : sizeAt(0);
    return size > 0 && size <= MAX_NOTE_BYTES ? this.#payload(stored, size).toString('utf8', 0, size).split('\0') : [];
  }

  #storedOf({ attributes, text }: XmlElement): Buffer {
    return attributes.format === 'binary' ? decodeBase64(text) : this.#appendedAt(Number(attributes.offset));
  }

  #appendedAt(offset: number): Buffer {
    const { root, appended } = this.#document;
    if (!appended || !Number.isInteger(offset) || offset < 0)
      throw damaged('an array has no place in its appended data');
    if (childrenOf(root, 'AppendedData')[0]?.attributes.encoding === 'raw') return appended.subarray(offset);
    const encoded = appended.subarray(
      offset,
      this.#offsets.find((next) => next > offset),
    );
    if (encoded.length > constants.MAX_STRING_LENGTH) throw tooLarge();
    return decodeBase64(encoded.toString('latin1'));
  }

  #sizeAt(stored: Buffer, index: number): number {
    return numberAt(stored, index * widthOf(this.#sizeType), this.#sizeType, this.#isLittle);
  }

  #payload(stored: Buffer, size: number): Buffer {
    const { compressor } = this.#document.root.attributes;
    if (!compressor) {
      if (this.#sizeAt(stored, 0) !== size) throw wrongSize();
      return stored.subarray(widthOf(this.#sizeType));
    }
    const unpack = UNPACKERS.get(compressor);
    if (unpack) return this.#unpackBlocks(stored, size, unpack);
    const name = compressor === 'vtkLZMADataCompressor' ? 'LZMA' : quoted(compressor);
    throw new InputError(`It is compressed with ${name}. Save it with ZLib or LZ4 compression, or none.`);
  }

  /** The header gives the number of blocks, their size, that of the last if it is less, and each one's packed size. */
  #unpackBlocks(stored: Buffer, size: number, unpack: Unpacker): Buffer {
    const [blocks, blockSize, lastSize] = [0, 1, 2].map((index) => this.#sizeAt(stored, index));
    if (blocks > MAX_BLOCKS) throw damaged(`an array declares ${blocks} blocks`);
    if (blocks < 1 || lastSize > blockSize || (blocks - 1) * blockSize + (lastSize || blockSize) !== size)
      throw wrongSize();
    if (size > MAX_COMPRESSION * stored.length) throw cutShort();
    const out = Buffer.alloc(size);
    for (let block = 0, at = (3 + blocks) * widthOf(this.#sizeType); block < blocks; block++) {
      const packed = sliceOf(stored, at, this.#sizeAt(stored, 3 + block));
      unpack(packed, out.subarray(block * blockSize, (block + 1) * blockSize));
      at += packed.length;
    }
    return out;
  }
}
