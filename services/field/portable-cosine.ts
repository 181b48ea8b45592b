import type { Kernels } from '../native/addon.ts';
import { lineOf } from './portable-fft.ts';

/**
 * The orthonormal cosine transform of each line, or on a periodic axis Hartley's. Either is Re(wₖVₖ), where V is the
 * line's FFT: for the cosine transform, with the even samples first and then the odd ones backwards. The inverse is
 * the transpose.
 */
export const portableTransformAxis: Kernels['transformAxis'] = (input, out, n, stride, isWall, isInverse) => {
  const line = lineOf(n);
  const places = Int32Array.from({ length: n }, (_, j) => (isWall ? (j % 2 ? n - 1 - (j >> 1) : j >> 1) : j));
  const [cos, sin] = [Math.cos, Math.sin].map((part) =>
    Float64Array.from({ length: n }, (_, k) =>
      isWall ? Math.sqrt((k ? 2 : 1) / n) * part((-Math.PI * k) / (2 * n)) : 1 / Math.sqrt(n),
    ),
  );
  for (let block = 0; block < input.length; block += n * stride) {
    for (let start = block; start < block + stride; start++) {
      for (let j = 0, at = start; j < n; j++, at += stride) {
        line.re[isInverse ? j : places[j]] = isInverse ? cos[j] * input[at] : input[at];
        line.im[j] = isInverse ? sin[j] * input[at] : 0;
      }
      line.run();
      for (let j = 0, at = start; j < n; j++, at += stride) {
        out[at] = isInverse ? line.re[places[j]] : cos[j] * line.re[j] - sin[j] * line.im[j];
      }
    }
  }
};
