import { InputError } from '../../model/errors.ts';
import { MAX_GRID_POINTS } from '../../model/grid.ts';
import { type Field, product } from '../../model/problem.ts';
import { reverseAxes } from '../indexing.ts';

const MAGIC = '\x93NUMPY';

/** NumPy's format 1.0: float64 in C order, so axis i is coordinate i. */
export function encodeNpy({ shape, values }: Field): Buffer {
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(', ')}${shape.length === 1 ? ',' : ''}), }`;
  const prefix = Buffer.from(`${MAGIC}\x01\x00\x00\x00`, 'latin1');
  const headerLength = Math.ceil((prefix.length + description.length + 1) / 64) * 64 - prefix.length;
  prefix.writeUInt16LE(headerLength, 8);
  const header = Buffer.from(`${description.padEnd(headerLength - 1)}\n`, 'latin1');
  return Buffer.concat([prefix, header, new Uint8Array(values.buffer, values.byteOffset, values.byteLength)]);
}

export function isNpy(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, MAGIC.length) === MAGIC;
}

/** Versions 1 to 3, float32 or float64, in either order and of either endianness. The box is not known. */
export function decodeNpy(bytes: Buffer): Field {
  const cutShort = 'It is cut short. Copy or save it again.';
  if (bytes.length < 12) throw new InputError(cutShort);
  const start = bytes[6] === 1 ? 10 + bytes.readUInt16LE(8) : 12 + bytes.readUInt32LE(8);
  if (start > bytes.length) throw new InputError(cutShort);
  const header = bytes.toString('latin1', 10, Math.min(start, 2 ** 16)).replaceAll('"', "'");
  const sides = /'shape':\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  if (sides === undefined) throw new InputError('Its header gives no shape. Save it again with numpy.save.');
  const [, endianness, width] = /'descr':\s*'([<>=|]?)f([48])'/.exec(header) ?? [];
  if (!width) throw new InputError('It does not hold float32 or float64. Save it with .astype("float64").');
  const shape = (sides.match(/\d+/g) ?? []).map(Number);
  const count = product(shape);
  if (!(count <= MAX_GRID_POINTS))
    throw new InputError(`It declares a shape of ${shape.join('×')}, and the limit is ${MAX_GRID_POINTS} points.`);
  if (start + count * Number(width) > bytes.length) throw new InputError(cutShort);

  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
  const isLittle = endianness !== '>';
  const values = new Float64Array(count).map((_, at) =>
    width === '4' ? view.getFloat32(4 * at, isLittle) : view.getFloat64(8 * at, isLittle),
  );
  return {
    shape,
    lengths: [],
    values: /'fortran_order':\s*True/.test(header) ? reverseAxes(values, shape.toReversed()) : values,
  };
}
