// What the flags and the file state about the grid. A flag overrules the file, and a warning says so.
import { listOfBoundaries } from '../../input/shorthands.ts';
import { InputError } from '../../model/errors.ts';
import type { Grid } from '../slices.ts';
import type { EvenAxis } from './even-axis.ts';
import type { ReadOptions } from './options.ts';
import type { FileSamples, Stated } from './samples.ts';
import { trimmed } from './trim.ts';

export const LEAST_SIDE = 4;

/** Each list has an entry for every axis. */
export interface Given extends Grid {
  /** The layers of ghost cells that were stated, and are already gone from the grid. */
  dropped?: number[];
  lengths?: number[];
  rulers: (EvenAxis | undefined)[];
  walls: (boolean | undefined)[];
  endpoint?: boolean[];
  possibleBoxes?: Stated['possibleBoxes'];
  /** What each stored axis was taken for, such as "y,x", if that is not x, y, z in order. */
  order?: string;
  /** Whether the axes were named, so that none of these is time. */
  isSpace?: boolean;
  /** Where each came from, such as "from --lengths". */
  origins: { box?: string; walls?: string; ghostLayers?: string; endpoint?: string };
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

export function givenOf(
  {
    shape,
    values,
    rulers,
    stated,
    order,
    isCellData,
  }: Pick<FileSamples, 'shape' | 'values' | 'rulers' | 'stated' | 'order' | 'isCellData'>,
  options: ReadOptions,
): Given {
  const { givenBy = { lengths: '--lengths', boundary: '--boundary' } } = options;
  const lengths = forEachAxis(options.lengths, shape.length, '--lengths');
  const ghostLayers = forEachAxis(options.ghostLayers, shape.length, '--ghost-layers');
  const boundaries = [listOfBoundaries(options.boundary) ?? []].flat();
  const walls = shape.map((_, axis) =>
    boundaries.length > 0 ? (boundaries[axis] ?? boundaries[0]) === 'no-flux' : stated.walls?.value[axis],
  );
  const cramped = shape.findIndex(
    (side, axis) => side - 2 * (ghostLayers?.[axis] ?? 0) < LEAST_SIDE && ghostLayers?.[axis],
  );
  if (cramped >= 0)
    throw new InputError(
      `--ghost-layers ${options.ghostLayers} leaves fewer than ${LEAST_SIDE} of the ${shape[cramped]} samples of an axis. Give the layers at one end.`,
    );
  const endpoints = [options.endpoint ?? (isCellData ? false : [])].flat();
  const hasCoordinates = !rulers.includes(undefined);
  const overruled = [
    stated.lengths?.value.some((length, axis) => lengths && Math.abs(length / lengths[axis] - 1) > 1e-3) && [
      stated.lengths.quote,
      givenBy.lengths,
    ],
    stated.walls?.value.some((isWall, axis) => isWall === !walls[axis]) && [stated.walls.quote, givenBy.boundary],
    stated.ghostLayers?.value.some((layers, axis) => ghostLayers && layers !== ghostLayers[axis]) && [
      stated.ghostLayers.quote,
      '--ghost-layers',
    ],
  ];
  const dropped = ghostLayers ?? stated.ghostLayers?.value;
  const inner = trimmed(
    { shape, values },
    shape.map((_, axis) => ({ extra: 2 * (dropped?.[axis] ?? 0), isWalled: false })),
  );
  const moved = (ruler: EvenAxis | undefined, axis: number): EvenAxis | undefined =>
    ruler && { ...ruler, side: inner.shape[axis], first: ruler.first + (dropped?.[axis] ?? 0) * ruler.spacing };
  return {
    ...inner,
    dropped,
    lengths: lengths ?? stated.lengths?.value,
    rulers: stated.spacings && !hasCoordinates ? rulersFrom(inner.shape, stated.spacings.value) : rulers.map(moved),
    walls,
    endpoint: endpoints.length > 0 ? shape.map((_, axis) => endpoints[axis] ?? endpoints[0]) : undefined,
    possibleBoxes: lengths ? undefined : stated.possibleBoxes,
    order,
    isSpace: options.axes !== undefined,
    origins: {
      endpoint: options.endpoint === undefined ? 'from the format' : 'from the flag',
      box: lengths
        ? `from ${givenBy.lengths}`
        : (fromFile(stated.lengths) ?? (hasCoordinates ? 'from the coordinates' : fromFile(stated.spacings))),
      walls: boundaries.length > 0 ? `from ${givenBy.boundary}` : fromFile(stated.walls),
      ghostLayers: ghostLayers ? 'from --ghost-layers' : fromFile(stated.ghostLayers),
    },
    warnings: overruled.flatMap((each) => (each ? `The file says ${each[0]}, and ${each[1]} overrules it.` : [])),
  };
}
