import { addon, type Kernels } from './addon.ts';

export const portableMultiplyAlong: Kernels['multiplyAlong'] = (matrices, picks, from, to, stride, input, out) => {
  out.fill(0);
  for (const [block, pick] of picks.entries())
    for (let column = 0; column < from; column++)
      for (let row = 0; row < to; row++) {
        const entry = matrices[(pick * from + column) * to + row];
        const [source, target] = [(block * from + column) * stride, (block * to + row) * stride];
        for (let at = 0; at < stride; at++) out[target + at] += entry * input[source + at];
      }
};

export const multiplyAlong: Kernels['multiplyAlong'] = (...given) =>
  (addon().kernels?.multiplyAlong ?? portableMultiplyAlong)(...given);
