import { componentsOf } from '../field/components.ts';
import { stridesOf } from '../field/indexing.ts';
import { AXIS_NAMES, type Field, firstSample } from '../model/problem.ts';
import { csvLines } from './csv-rows.ts';

/** One line for each point, with its coordinates and a column for each name, in pieces that a string can hold. */
export function* encodeCsv(field: Field, names: readonly string[] = ['u']): Generator<string> {
  const { shape, lengths } = field;
  const [values, ...others] = componentsOf(field).map((each) => each.values);
  const strides = stridesOf(shape);
  const labels = shape.map((side, axis) =>
    Array.from({ length: side }, (_, index) => String(((index + firstSample(field, axis)) * lengths[axis]) / side)),
  );
  yield* csvLines([...AXIS_NAMES.slice(0, shape.length), ...names], []);
  for (let start = 0; start < values.length; start += 4096) {
    const line = (value: number, offset: number): string =>
      `${strides.map((stride, axis) => labels[axis][Math.floor((start + offset) / stride) % shape[axis]])},${[value, ...others.map((each) => each[start + offset])]}\n`;
    yield Array.from(values.subarray(start, start + 4096), line).join('');
  }
}
