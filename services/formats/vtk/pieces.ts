// A structured data set may be saved in pieces, each with its own extent. Neighbours share the points between them.
import type { InputError } from '../../model/errors.ts';
import { product } from '../../model/problem.ts';
import { damaged } from '../bytes/limits.ts';
import { checkedCount } from '../contents.ts';
import { AXES } from './grid.ts';

/** A block of samples within the whole grid. */
export interface Block {
  start: number[];
  sides: number[];
}

/** No point belongs to more pieces than meet at a corner. */
const MAX_OVERLAP = 8;

/** One array over the whole grid, from its values in each block. */
export function assemble(
  sides: readonly number[],
  components: number,
  blocks: readonly Block[],
  partial: InputError,
  read: (piece: number, count: number) => Float64Array,
): Float64Array {
  const count = checkedCount(components > 1 ? [...sides, components] : sides);
  const fits = (block: Block): boolean =>
    AXES.every((axis) => block.start[axis] >= 0 && block.start[axis] + block.sides[axis] <= sides[axis]);
  const samples = blocks.reduce((sum, block) => sum + product(block.sides), 0);
  if (!blocks.every(fits) || samples > MAX_OVERLAP * product(sides)) throw damaged('its pieces do not fit its extent');
  if (samples < product(sides)) throw partial;
  if (blocks.length === 1) return read(0, count);

  const whole = new Float64Array(count);
  const isCovered = new Uint8Array(product(sides));
  for (const [piece, block] of blocks.entries()) {
    const [width, height, depth] = block.sides;
    const [x, y, z] = block.start;
    const values = read(piece, width * height * depth * components);
    for (let row = 0; row < height * depth; row++) {
      const to = x + sides[0] * (y + (row % height) + sides[1] * (z + Math.floor(row / height)));
      whole.set(values.subarray(row * width * components, (row + 1) * width * components), to * components);
      isCovered.fill(1, to, to + width);
    }
  }
  if (isCovered.includes(0)) throw partial;
  return whole;
}
