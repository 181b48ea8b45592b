// What the flags and the file state about the grid. A flag overrules the file, and a warning says so.
import { listOfBoundaries } from '../../input/shorthands.ts';
import { InputError } from '../../model/errors.ts';
import type { EvenAxis } from './even-axis.ts';
import type { ReadOptions } from './options.ts';
import type { FileSamples, Stated } from './samples.ts';

/** Each list has an entry for every axis. */
export interface Given {
  lengths?: number[];
  rulers: (EvenAxis | undefined)[];
  walls: (boolean | undefined)[];
  ghostLayers?: number[];
  /** Where each came from, such as "from --lengths". */
  origins: { box?: string; walls?: string; ghostLayers?: string };
  warnings: string[];
}

export function forEachAxis<Item>(items: Item[] | undefined, dim: number, flag: string): Item[] | undefined {
  if (!items || items.length === dim) return items;
  if (items.length === 1) return Array<Item>(dim).fill(items[0]);
  const frames = dim > items.length ? ' If one is time, choose a frame with --frame.' : '';
  throw new InputError(`It has ${dim} axes, but ${flag} gives ${items.length}.${frames}`);
}

/** A spacing alone says nothing of where the samples start. */
export function rulersFrom(shape: readonly number[], spacings: readonly number[]): EvenAxis[] {
  return shape.map((side, axis) => ({ side, first: Number.NaN, spacing: spacings[axis], scatter: 0 }));
}

const fromFile = (statement: Stated[Exclude<keyof Stated, 'possibleBoxes'>]): string | undefined =>
  statement && `from the file's ${statement.quote}`;

export function givenOf({ shape, rulers, stated }: FileSamples, options: ReadOptions): Given {
  const lengths = forEachAxis(options.lengths, shape.length, '--lengths');
  const ghostLayers = forEachAxis(options.ghostLayers, shape.length, '--ghost-layers');
  const boundaries = [listOfBoundaries(options.boundary) ?? []].flat();
  const walls = shape.map((_, axis) =>
    boundaries.length > 0 ? (boundaries[axis] ?? boundaries[0]) === 'no-flux' : stated.walls?.value[axis],
  );
  const hasCoordinates = !rulers.includes(undefined);
  const overruled = [
    stated.lengths?.value.some((length, axis) => lengths && Math.abs(length / lengths[axis] - 1) > 1e-3) && [
      stated.lengths.quote,
      '--lengths',
    ],
    stated.walls?.value.some((isWall, axis) => isWall === !walls[axis]) && [stated.walls.quote, '--boundary'],
    stated.ghostLayers?.value.some((layers, axis) => ghostLayers && layers !== ghostLayers[axis]) && [
      stated.ghostLayers.quote,
      '--ghost-layers',
    ],
  ];
  return {
    lengths: lengths ?? stated.lengths?.value,
    rulers: stated.spacings && !hasCoordinates ? rulersFrom(shape, stated.spacings.value) : rulers,
    walls,
    ghostLayers: ghostLayers ?? stated.ghostLayers?.value,
    origins: {
      box: lengths
        ? 'from --lengths'
        : (fromFile(stated.lengths) ?? (hasCoordinates ? 'from the coordinates' : fromFile(stated.spacings))),
      walls: boundaries.length > 0 ? 'from --boundary' : fromFile(stated.walls),
      ghostLayers: ghostLayers ? 'from --ghost-layers' : fromFile(stated.ghostLayers),
    },
    warnings: overruled.flatMap((each) => (each ? `The file says ${each[0]}, and ${each[1]} overrules it.` : [])),
  };
}
