// Ghost layers that a file says its grid has. Many codes record them, and then save the field without.
import { sliceOf } from '../../slices.ts';
import type { Arranged } from '../arrange.ts';
import { isUsualCount } from '../ends.ts';
import { inOrder, type ListOrder } from './order.ts';
import { along, type Settings } from './settings.ts';
import { countsIn } from './sizes.ts';
import type { Stated } from './statement.ts';

const GHOSTS = '(?:n|num)?(?:ghosts?|halos?|guards?)(?:cells?|layers?|points?|zones?|width|size|depth)?|ngc?|ngrow';

export function ghostLayersIn(
  settings: Settings,
  samples: Arranged,
  listOrder: ListOrder | undefined,
  box: Stated,
): Stated['ghostLayers'] {
  const { shape, letters, rulers, storedAt } = samples;
  const [found] = settings.perAxis(`(?:${GHOSTS})@`, GHOSTS);
  const listed = found && (found.numbers.length === 1 ? shape.map(() => found.numbers[0]) : along(found, letters));
  const value = listed && listOrder === 'as stored' && !found.letters ? inOrder(listed, storedAt) : listed;
  if (!value?.every((layers, axis) => Number.isInteger(layers) && layers >= 0 && shape[axis] - 2 * layers >= 4))
    return undefined;
  const inner = shape.map((side, axis) => side - 2 * value[axis]);
  const spacings = box.spacings?.value ?? rulers.map((ruler) => Number(ruler?.spacing));
  const implied = box.lengths?.value.map((length, axis) => Math.round(length / spacings[axis]));
  const cells = implied?.every(Number.isFinite) ? implied : (countsIn(settings)?.numbers ?? []);
  const areCells = (sides: number[]): boolean =>
    cells.length > 0 && cells.every((count) => sides.includes(count) || sides.includes(count + 1));
  const isUsual = (side: number): boolean => isUsualCount(side) || isUsualCount(side - 1);
  const isOdd = inner.every(
    (side, axis) =>
      value[axis] === 0 ||
      (isUsual(side) && !isUsualCount(shape[axis]) && (shape[axis] % 2 === 0 || !isUsual(shape[axis]))),
  );
  // Layers that were never filled end in a step, which a phase at 0 does not.
  const isBlank = value.every(
    (layers, axis) =>
      layers === 0 ||
      (!sliceOf(samples, axis, layers - 1).some(Boolean) &&
        sliceOf(samples, axis, layers).some((each) => Math.abs(each) > 0.01)),
  );
  const isIncluded = areCells(inner) || (!areCells(shape) && (isOdd || isBlank));
  return isIncluded && value.some((layers) => layers > 0) ? { value, quote: found.quote } : undefined;
}
