// A slab or a tube repeats its samples exactly along some axes, so it can travel without the repeats.
import { product } from '../../model/problem.ts';

export function bytesOf(values: Float64Array): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}

/** `values` are `rows` runs of `side` blocks. Bytes are compared, so that a zero keeps its sign. */
function repeats(values: Float64Array, rows: number, side: number): boolean {
  const bytes = bytesOf(values);
  const [row, block] = [bytes.length / rows, bytes.length / rows / side];
  for (let at = 0; at < bytes.length; at += row)
    if (bytes.compare(bytes, at, at + row - block, at + block, at + row) !== 0) return false;
  return true;
}

/** The samples with one kept along each axis on which they do not change, and the shape that this leaves. */
export function withoutRepeats(
  values: Float64Array,
  shape: readonly number[],
): { kept: number[]; values: Float64Array } {
  const kept = [...shape];
  let left = values;
  for (const [axis, side] of shape.entries()) {
    const rows = product(kept.slice(0, axis));
    if (side === 1 || !repeats(left, rows, side)) continue;
    const [whole, block] = [left, left.length / rows / side];
    left = new Float64Array(rows * block);
    for (let row = 0; row < rows; row++)
      left.set(whole.subarray(row * side * block, (row * side + 1) * block), row * block);
    kept[axis] = 1;
  }
  return { kept, values: left };
}

/** The reverse. */
export function withRepeats(values: Float64Array, kept: readonly number[], shape: readonly number[]): Float64Array {
  if (values.length === product(shape)) return values;
  const whole = new Float64Array(product(shape));
  const spread = (axis: number, from: number, fromSize: number, to: number, toSize: number): void => {
    if (fromSize === toSize) whole.set(values.subarray(from, from + fromSize), to);
    else if (fromSize === 1) whole.fill(values[from], to, to + toSize);
    else {
      const [fromBlock, toBlock] = [fromSize / kept[axis], toSize / shape[axis]];
      for (let index = 0; index < shape[axis]; index++) {
        if (index < kept[axis]) spread(axis + 1, from + index * fromBlock, fromBlock, to + index * toBlock, toBlock);
        else whole.copyWithin(to + index * toBlock, to, to + toBlock);
      }
    }
  };
  spread(0, 0, values.length, 0, whole.length);
  return whole;
}
