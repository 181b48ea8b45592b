import type { Cell, Reflection } from '../../../services/model/crystal.ts';

export interface Ring extends Reflection {
  id: string;
  /** Its Miller indices, such as "211", or "10 −1" where digits alone would not do. */
  name: string;
  /** q/q₁. */
  ratio: number;
  /** Its term in the series that experimenters quote, such as "√6", if the lattice has one. */
  term?: string;
}

/** A cell that is strained by less than this still has its lattice's series. */
const TOLERANCE = 2e-3;

/** In proportion to q² on a layered, square, cubic or hexagonal lattice. */
function normOf(indices: readonly number[], { angles }: Cell): number {
  const squares = indices.reduce((sum, index) => sum + index ** 2, 0);
  const cross = indices.length === 2 ? Math.round(-2 * Math.cos((angles[0] * Math.PI) / 180)) : 0;
  return cross === 0 ? squares : squares + cross * indices[0] * indices[1];
}

export function ringsOf(peaks: readonly Reflection[], cell: Cell): Ring[] {
  const norms = peaks.map(({ indices }) => normOf(indices, cell));
  const ratios = peaks.map(({ q }) => q / peaks[0].q);
  const hasSeries = ratios.every(
    (ratio, index) => Math.abs(Math.sqrt(norms[index] / norms[0]) / ratio - 1) < TOLERANCE,
  );
  // By custom layers go 1 : 2 : 3 and tubes 1 : √3 : 2, but a gyroid √6 : √8 : √14 : √16.
  const termOf = (norm: number): string =>
    norms[0] === 1 && Number.isInteger(Math.sqrt(norm)) ? String(Math.sqrt(norm)) : `√${norm}`;
  return peaks.map((peak, index) => ({
    ...peak,
    id: String(index),
    name: peak.indices.join(peak.indices.every((each) => each >= 0 && each < 10) ? '' : ' ').replaceAll('-', '−'),
    ratio: ratios[index],
    ...(hasSeries && { term: termOf(norms[index]) }),
  }));
}
