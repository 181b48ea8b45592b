import { listOfBoundaries } from '../../input/shorthands.ts';
import { decodeText } from '../../input/text.ts';
import { InputError } from '../../model/errors.ts';
import { type Field, MAX_DIM } from '../../model/problem.ts';
import { coordinatesOf, gather, offsetTable, stridesOf } from '../indexing.ts';
import { section } from '../picture/section.ts';
import { differenceNorms } from '../statistics.ts';
import { decodeNpy, isNpy } from './npy.ts';
import { decodeTextField, tidyLength } from './text.ts';

const LEAST_SIDE = 4;

export interface ReadOptions {
  lengths?: number[];
  /** For a text file of bare values. */
  shape?: number[];
  /** The last sample of each axis repeats the first, or between walls, the first and the last lie on them. */
  endpoint?: boolean;
  /** As in a campaign file. */
  boundary?: string | string[];
}

function withoutSingleAxes({ shape, lengths, values }: Field): Field {
  return { shape: shape.filter((side) => side !== 1), lengths: lengths.filter((_, axis) => shape[axis] !== 1), values };
}

/** Between walls, each cell's centre gets the mean of its corners, which keeps the field's own mean. */
function withoutEndpoints(field: Field, walls: readonly boolean[]): Field {
  const shape = field.shape.map((side) => side - 1);
  const strides = stridesOf(field.shape);
  let centred = field.values;
  for (const axis of shape.keys()) {
    if (walls[axis]) centred = centred.map((value, at, all) => (value + (all[at + strides[axis]] ?? value)) / 2);
  }
  const values = gather(
    centred,
    offsetTable(shape, (axis, index) => index * strides[axis]),
  );
  return { shape, lengths: field.lengths.map((length, axis) => (length * shape[axis]) / field.shape[axis]), values };
}

/** Coordinates such as 0 to 1 inclusive, with equal values at both ends of a periodic axis. Equal values alone also come of symmetry. */
function hasEndpoints(field: Field, walls: readonly boolean[]): boolean {
  const digits = (length: number, side: number): number => String(tidyLength(length, side)).length;
  return (
    field.lengths.length > 0 &&
    field.shape.every((side, axis) => {
      const isRounder = digits((field.lengths[axis] * (side - 1)) / side, side) < digits(field.lengths[axis], side);
      return (
        isRounder &&
        (walls[axis] ||
          differenceNorms(section(field, axis, 0).values, section(field, axis, side - 1).values).max < 1e-5)
      );
    })
  );
}

function decode(bytes: Buffer, shape: number[] | undefined): Field {
  if (isNpy(bytes)) return decodeNpy(bytes);
  const text = decodeText(bytes);
  if (text.includes('\0'))
    throw new InputError('It is neither .npy nor text. Save one array with numpy.save, or as CSV.');
  return decodeTextField(text, shape);
}

/** Reads a field that another code wrote. The contents decide the format, not the name. */
export function readField(bytes: Buffer, options: ReadOptions = {}): Field {
  const whole = withoutSingleAxes(decode(bytes, options.shape));
  const { shape } = whole;
  if (shape.length < 1 || shape.length > MAX_DIM || shape.some((side) => side < LEAST_SIDE)) {
    throw new InputError(
      `Its shape is (${shape.join(', ')}). A field has 1 to ${MAX_DIM} axes, each with at least ${LEAST_SIDE} samples.`,
    );
  }
  const broken = whole.values.findIndex((value) => !Number.isFinite(value));
  if (broken >= 0)
    throw new InputError(
      `Sample [${coordinatesOf(broken, shape).join(', ')}] is ${whole.values[broken]}. Every value must be finite.`,
    );
  const boundaries = [listOfBoundaries(options.boundary)].flat();
  const walls = shape.map((_, axis) => (boundaries[axis] ?? boundaries[0]) === 'no-flux');
  const field = options.endpoint || hasEndpoints(whole, walls) ? withoutEndpoints(whole, walls) : whole;
  const given = options.lengths?.length === 1 ? shape.map(() => options.lengths?.[0] as number) : options.lengths;
  if (given && given.length !== shape.length)
    throw new InputError(`It has ${shape.length} axes, but --lengths gives ${given.length}.`);
  return { ...field, lengths: given ?? field.lengths.map((length, axis) => tidyLength(length, field.shape[axis])) };
}
