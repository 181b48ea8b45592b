// Where a file's first sample may lie in a formula that depends on the position. A wall is always at 0.
import { align } from '../../field/symmetry.ts';
import type { Field } from '../../model/problem.ts';
import { type Ends, type Exhibit, SURPRISE } from '../judging/reading.ts';
import { COORDINATE_SLACK } from '../reading/even-axis.ts';

export interface Origin {
  /** Along each axis. It is 0 between walls. */
  at: number[];
  oddity: number;
  /** Such as "from the coordinates". */
  source: string;
  /** Whether the user or the file says so. */
  isStated?: boolean;
}

export function usualOrigin(dim: number): Origin {
  return { at: Array<number>(dim).fill(0), oddity: 0, source: 'assumed, since the file has no coordinates' };
}

/** The likeliest first. */
export function originsOf(
  { rulers }: Exhibit,
  ends: readonly Ends[],
  { shape, lengths }: Pick<Field, 'shape' | 'lengths'>,
  { given, isCellData }: { given?: number[]; isCellData?: boolean },
): Origin[] {
  const along = (place: (axis: number, cell: number) => number): number[] =>
    ends.map(({ isWalled }, axis) => (isWalled ? 0 : place(axis, lengths[axis] / shape[axis])));
  if (given) return [{ at: along((axis) => given[axis]), oddity: 0, source: 'from --origin', isStated: true }];
  const corner = { at: along(() => 0), oddity: 0, source: 'at the corner of the box' };
  const centred = { at: along((_, cell) => cell / 2), oddity: 0, source: 'at the centre of the first cell' };
  // In cells, so that it follows a box which --lengths has stretched.
  const firsts = rulers.map((ruler, axis) => Number(ruler?.first) / Number(ruler?.spacing) + (ends[axis].extra >> 1));
  if (!firsts.every(Number.isFinite)) {
    const middle = { at: along((axis) => -lengths[axis] / 2), source: 'in a box about 0' };
    const [usual, other] = isCellData ? [centred, corner] : [usualOrigin(ends.length), centred];
    return [usual, ...[other, middle].map((each) => ({ ...each, oddity: SURPRISE.unconventional }))];
  }
  const stated = { at: along((axis, cell) => firsts[axis] * cell), oddity: 0, source: 'from the coordinates' };
  const startsAtZero = firsts.every(
    (first, axis) => ends[axis].isWalled || Math.abs(first - 0.5) <= 0.5 + COORDINATE_SLACK,
  );
  if (startsAtZero) return [{ ...stated, isStated: true }];
  // The formula may be in the file's own coordinates, or in ours, which run from a corner.
  const isCentred = firsts.some((first) => Math.abs(Math.abs(first % 1) - 0.5) < COORDINATE_SLACK);
  return [stated, isCentred ? centred : corner];
}

/** The same field, sampled from 0. */
export function fromOrigin(field: Field, { at }: Origin): Field {
  if (at.every((place) => place === 0)) return field;
  const { shape, lengths } = field;
  const shift = at.map((place, axis) => place / lengths[axis]);
  return align(field, { order: [...shape.keys()], flips: shape.map(() => false), negate: false, shift }, shape);
}
