// Large work goes in short pieces. The embedded database has one connection and runs on the event loop, so nobody else
// is answered during a statement or a transaction.
import { setTimeout as sleep } from 'node:timers/promises';

const PIECE_MS = 30;

/** How many items one piece may take. */
export interface PieceSizes {
  least: number;
  most: number;
}

/** Lets waiting requests be answered. One turn of the event loop would not do, since a request takes several. */
export function giveWay(): Promise<void> {
  return sleep(2);
}

/** Calls `piece` until it says that no work is left, each time with as many items as take about 30 ms. */
export async function inPieces({ least, most }: PieceSizes, piece: (size: number) => Promise<boolean>): Promise<void> {
  for (let size = least; ; await giveWay()) {
    const started = performance.now();
    if (!(await piece(size))) return;
    const growth = Math.min(2, PIECE_MS / (performance.now() - started));
    size = Math.max(least, Math.min(most, Math.round(growth * size)));
  }
}

/** Goes through the indexes below `end`, in order. Each range has its first index and its last. */
export async function inRanges(
  end: number,
  sizes: PieceSizes,
  piece: (first: number, last: number) => Promise<unknown>,
): Promise<void> {
  let first = 0;
  if (end === 0) return;
  await inPieces(sizes, async (size) => {
    await piece(first, Math.min(end, first + size) - 1);
    first += size;
    return first < end;
  });
}
