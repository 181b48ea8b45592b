import { HIGH, LOW } from './labels.ts';

/** Vertices − edges + squares − …, of the cells whose corners all lie in one phase; by label. */
export function eulerCharacteristics(labels: Uint8Array, ahead: readonly Int32Array[]): Int32Array {
  const totals = new Int32Array(HIGH + 1);
  const visit = (cells: Uint8Array, firstAxis: number, sign: number): void => {
    let low = 0;
    let high = 0;
    for (let at = 0; at < cells.length; at++) {
      low += cells[at] & LOW;
      high += cells[at] >> 1;
    }
    totals[LOW] += sign * low;
    totals[HIGH] += sign * high;
    for (let axis = firstAxis; axis < ahead.length; axis++) {
      const next = ahead[axis];
      const larger = new Uint8Array(cells.length);
      for (let at = 0; at < cells.length; at++) larger[at] = cells[at] & cells[next[at]];
      visit(larger, axis + 1, -sign);
    }
  };
  visit(labels, 0, 1);
  return totals;
}
