import { coordinatesOf } from '../../field/indexing.ts';
import { unpacked } from '../../formats/open.ts';
import { InputError } from '../../model/errors.ts';
import { type Field, GRID_AXIS_NAMES, MAX_GRID_DIM } from '../../model/problem.ts';
import { listed } from '../../model/shape-names.ts';
import type { Arranged } from './arrange.ts';
import { type Ends, endsOf } from './ends.ts';
import type { EvenAxis } from './even-axis.ts';
import { givenOf } from './given.ts';
import type { ReadOptions } from './options.ts';
import { samplesIn } from './samples.ts';
import { sideOf } from './sides.ts';
import { trimmed } from './trim.ts';

const LEAST_SIDE = 4;

export interface Reading {
  /** It has no lengths if neither the file nor the user gave any. */
  field: Field;
  /** How far sides that come from coordinates may be off, as a share of them. */
  lengthsSlack?: number;
  /** What was read and what was assumed, in words. */
  account: { source: string; box: string; ends: string; walls?: string };
  warnings: string[];
  /** Where its ends were guessed, the field under the opposite guess. */
  otherEnds?(): Pick<Reading, 'field' | 'lengthsSlack'> & { endpoint: boolean };
}

function checkSamples({ shape, values }: Arranged): void {
  if (shape.length < 1 || shape.length > MAX_GRID_DIM || shape.some((side) => side < LEAST_SIDE)) {
    const frames =
      shape.length > 1
        ? ' If one axis counts frames or components, choose one with --frame, and name that axis t in --axes.'
        : '';
    throw new InputError(
      `Its shape is (${shape.join(', ')}). A field has 1 to ${MAX_GRID_DIM} axes, each with at least ${LEAST_SIDE} samples.${frames}`,
    );
  }
  const broken = values.findIndex((value) => !Number.isFinite(value));
  if (broken >= 0)
    throw new InputError(
      `Sample [${coordinatesOf(broken, shape).join(', ')}] is ${values[broken]}. Every value must be finite.`,
    );
}

function describeEnds(ends: readonly (Ends | undefined)[], walls: readonly boolean[]): string {
  const phrases = ends.map((each, axis) => {
    const what = walls[axis]
      ? ['half a cell inside the walls', 'on the walls, so moved to the centres of the cells', 'ghost cells, dropped']
      : ['not repeated', 'repeated, so the last is dropped', 'ghost cells, dropped'];
    return `${what[Math.min(2, each?.extra ?? 0)]} (${each ? `from ${each.evidence}` : 'assumed'})`;
  });
  const kinds = [...new Set(phrases)];
  const axesWith = (kind: string): string => listed(GRID_AXIS_NAMES.filter((_, axis) => phrases[axis] === kind));
  return kinds.length === 1 ? kinds[0] : kinds.map((kind) => `in ${axesWith(kind)} ${kind}`).join('; ');
}

/** `own` is the box that the coordinates give, if there are any, and `given` overrules it. */
function fieldWith(
  samples: Arranged,
  extras: number[],
  walls: boolean[],
  given?: number[],
): Pick<Reading, 'field' | 'lengthsSlack'> & { own: number[] } {
  const { shape, values } = trimmed(samples, extras, walls);
  const { rulers } = samples;
  const sides = rulers.includes(undefined) ? [] : shape.map((cells, axis) => sideOf(rulers[axis] as EvenAxis, cells));
  const own = sides.map(({ length }) => length);
  const lengthsSlack = given || sides.length === 0 ? undefined : Math.max(...sides.map(({ slack }) => slack));
  return { field: { shape, lengths: given ?? own, values, ...(walls.includes(true) && { walls }) }, lengthsSlack, own };
}

/** Reads a field that another code wrote. The contents decide the format, not the name. */
export async function readField(bytes: Buffer, options: ReadOptions = {}): Promise<Reading> {
  const file = await samplesIn(unpacked(bytes), options);
  checkSamples(file);
  const { lengths: given, rulers, ghostLayers, origins, ...rest } = givenOf(file, options);
  const samples = { ...file, rulers };
  const walls = rest.walls.map(Boolean);
  const ends: (Ends | undefined)[] = ghostLayers?.some(Boolean)
    ? ghostLayers.map((layers) => ({ extra: 2 * layers + Number(options.endpoint ?? 0), evidence: 'the format' }))
    : endsOf(samples, walls, { ...options, lengths: given });
  const { field, own, lengthsSlack } = fieldWith(
    samples,
    ends.map((each) => each?.extra ?? 0),
    walls,
    given,
  );
  const endpoint = ends[0]?.extra !== 1;
  const otherEnds: Reading['otherEnds'] = () => ({
    ...fieldWith(
      samples,
      walls.map(() => Number(endpoint)),
      walls,
      given,
    ),
    endpoint,
  });
  const isOverruled =
    options.lengths &&
    !file.stated.lengths &&
    given &&
    own.some((length, axis) => Math.abs(length / given[axis] - 1) > 1e-3);
  const warnings = [
    ...file.warnings,
    ...rest.warnings,
    samples.frame &&
      field.values.every((value) => value === 0) &&
      'Every value of this frame is 0. The run may have stopped before it; try an earlier --frame.',
    isOverruled &&
      `The file's ${file.stated.spacings ? `${file.stated.spacings.quote} gives` : 'coordinates give'} a box of ${own.map((length) => Number(length.toPrecision(6))).join('×')}, and --lengths overrules them.`,
    ends.includes(undefined) &&
      'Nothing shows whether its ends repeat, and they are taken not to. If they do, give --endpoint.',
  ];
  return {
    field,
    lengthsSlack,
    otherEnds: ends.every((each) => each?.isGuess) ? otherEnds : undefined,
    account: {
      source: samples.source,
      box: origins.box ?? 'assumed, since the file has no coordinates',
      walls: origins.walls,
      ends: describeEnds(ends, walls),
    },
    warnings: warnings.filter((each) => typeof each === 'string'),
  };
}
