import type { Field } from '../model/problem.ts';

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
