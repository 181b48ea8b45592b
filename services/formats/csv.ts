import { stridesOf } from '../field/indexing.ts';
import { AXIS_NAMES, type Field, firstSample } from '../model/problem.ts';

/** One line for each point, with its coordinates, in pieces that a string can hold. */
export function* encodeCsv(field: Field, variable: string = 'u'): Generator<string> {
  const { shape, lengths, values } = field;
  const strides = stridesOf(shape);
  const labels = shape.map((side, axis) =>
    Array.from({ length: side }, (_, index) => String(((index + firstSample(field, axis)) * lengths[axis]) / side)),
  );
  yield `${AXIS_NAMES.slice(0, shape.length)},${variable}\n`;
  for (let start = 0; start < values.length; start += 4096) {
    const line = (value: number, offset: number): string =>
      `${strides.map((stride, axis) => labels[axis][Math.floor((start + offset) / stride) % shape[axis]])},${value}\n`;
    yield Array.from(values.subarray(start, start + 4096), line).join('');
  }
}
