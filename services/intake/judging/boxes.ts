// The boxes that a field may lie in.
import { digitsOf, roundest } from '../../input/numbers.ts';
import type { EvenAxis } from '../reading/even-axis.ts';
import { rulersFrom } from '../reading/given.ts';
import { sideOf } from '../reading/sides.ts';
import type { Box, Exhibit } from './reading.ts';
import { about } from './subject.ts';

function boxAlong(rulers: readonly EvenAxis[], cells: readonly number[]): Pick<Box, 'lengths' | 'slack'> {
  const sides = cells.map((count, axis) => sideOf(rulers[axis], count));
  return { lengths: sides.map(({ length }) => length), slack: Math.max(...sides.map(({ slack }) => slack)) };
}

/** The one that the coordinates or the spacings give. */
export function measuredBox({ rulers }: Exhibit, cells: readonly number[]): Pick<Box, 'lengths' | 'slack'> | undefined {
  return rulers.every((ruler) => ruler !== undefined) ? boxAlong(rulers, cells) : undefined;
}

/** The one that is stated, or else that of side 1. */
export function plainBox(exhibit: Exhibit, cells: readonly number[]): Box {
  const { lengths, origins } = exhibit;
  const given = lengths ? { lengths } : measuredBox(exhibit, cells);
  if (given) return { ...given, kind: 'given', origin: origins.box ?? 'as given', oddity: 0 };
  const origin = 'assumed, since the file has no coordinates';
  return { lengths: cells.map(() => 1), kind: 'assumed', origin, oddity: 0 };
}

/** Those that the file's words may mean. */
export function quotedBoxes({ shape, possibleBoxes = [] }: Exhibit, cells: readonly number[]): Box[] {
  return possibleBoxes.map(({ lengths, spacings }) => ({
    ...(lengths ? { lengths: lengths.value } : boxAlong(rulersFrom(shape, spacings?.value ?? []), cells)),
    ...{ kind: 'quoted', origin: `from the file's ${(lengths ?? spacings)?.quote}`, oddity: 0, isSure: true },
  }));
}

/** Those that codes use when they write no box. */
export function usualBoxes(cells: readonly number[]): Box[] {
  const withCellsOf = (unit: number, origin: string, oddity: number): Box => ({
    lengths: cells.map((count) => about(count / unit, 12)),
    ...{ kind: 'guessed', origin, oddity, isSure: true },
  });
  return [
    withCellsOf(1, 'with cells of size 1', 5),
    withCellsOf(Math.min(...cells), 'with equal cells and a shortest side of 1', 5),
    withCellsOf(Math.max(...cells), 'with equal cells and a longest side of 1', 6),
  ];
}

/** A box that was fitted to the field, to as many digits as a fit that leaves this much of the equation can tell. */
export function fittedBox(lengths: readonly number[], imbalance: number, origin: string, oddity: number): Box {
  const slack = Math.max(2e-7, Math.min(imbalance / 2, imbalance < 1 ? 1e-3 : 0.01));
  const tidy = (length: number): number => {
    const [plain, turns] = [length, length / Math.PI].map((each) => roundest(each, slack * each));
    return digitsOf(turns) + 2 <= digitsOf(plain) ? turns * Math.PI : plain;
  };
  return { lengths: lengths.map(tidy), kind: 'guessed', origin, oddity, slack };
}
