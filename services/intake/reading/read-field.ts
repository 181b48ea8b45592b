import { coordinatesOf } from '../../field/indexing.ts';
import { unpacked } from '../../formats/open.ts';
import { InputError } from '../../model/errors.ts';
import { MAX_GRID_DIM, type NamedField, product } from '../../model/problem.ts';
import type { ImportOptions } from '../../wire/service.ts';
import { checkedOptions, settingOf } from '../import-options.ts';
import { measuredBox, plainBox } from '../judging/boxes.ts';
import { mapsPhases } from '../judging/levels.ts';
import { type Box, cellsOf, type Ends, type Exhibit, SURPRISE } from '../judging/reading.ts';
import { about } from '../judging/subject.ts';
import { doubtsOf, judge, refuseDoubts, type Verdict } from '../judging/verdict.ts';
import { describeEnds } from './account.ts';
import type { Arranged } from './arrange.ts';
import { givenOf, LEAST_SIDE } from './given.ts';
import type { ReadOptions } from './options.ts';
import { type FileSamples, samplesIn } from './samples.ts';
import { trimmed } from './trim.ts';

export interface FieldRead {
  /** In the file's variable. It has no lengths if nothing shows them. */
  field: NamedField;
  /** How far sides that come from coordinates may be off, as a share of them. */
  lengthsSlack?: number;
  /** The options that hand this reading on with the field, so that it is not judged afresh. */
  settled: ImportOptions;
  /** What was read and what was assumed, in words. */
  account: { source: string; box?: string; ends: string; walls?: string; origin?: string };
  warnings: string[];
  /** Where the values do not show whether its ends repeat, the field under the opposite guess. */
  otherEnds?(): Pick<FieldRead, 'field' | 'lengthsSlack'> & { endpoint: boolean };
}

export function checkSamples({ shape, values }: Pick<Arranged, 'shape' | 'values'>): void {
  if (shape.length < 1 || shape.length > MAX_GRID_DIM || shape.some((side) => side < LEAST_SIDE)) {
    const frames =
      shape.length > 1
        ? ' If one axis counts frames or components, choose one with --frame, and name that axis t in --axes.'
        : '';
    throw new InputError(
      `Its shape is (${shape.join(', ')}). A field has 1 to ${MAX_GRID_DIM} axes, each with at least ${LEAST_SIDE} samples.${frames}`,
    );
  }
  let broken = 0;
  while (broken < values.length && Number.isFinite(values[broken])) broken++;
  if (broken < values.length)
    throw new InputError(
      `Sample [${coordinatesOf(broken % product(shape), shape).join(', ')}] is ${values[broken]}. Every value must be finite.`,
    );
}

/** A file can be read with no problem in mind. What is wrong with the problem is said when the import is planned. */
function settingIfAny(options: ImportOptions, dim: number): Pick<Exhibit, 'problem' | 'variable' | 'hasMass'> {
  checkedOptions(options);
  try {
    return settingOf(options, dim);
  } catch (error) {
    if (error instanceof InputError) return { variable: { scale: 1, offset: 0, oddity: 0, isStated: false } };
    throw error;
  }
}

function fieldWith(exhibit: Exhibit, ends: readonly Ends[], box: Box): Pick<FieldRead, 'field' | 'lengthsSlack'> {
  const walls = ends.map(({ isWalled }) => isWalled);
  const lengths = box.kind === 'assumed' ? [] : box.lengths;
  return {
    field: { ...trimmed(exhibit, ends), lengths, ...(walls.includes(true) && { walls }) },
    lengthsSlack: box.slack,
  };
}

function otherEndsOf(exhibit: Exhibit, { ends, likely, taken }: Verdict): FieldRead['otherEnds'] {
  const extra = 1 - ends[0].extra;
  const others = ends.flatMap(({ isWalled, surprise }, axis) =>
    likely.axes[axis].filter(
      (each) => each.extra === extra && each.isWalled === isWalled && each.surprise < surprise + 2 * SURPRISE.clear,
    ),
  );
  if (others.length < ends.length || taken.box) return undefined;
  return () => ({ ...fieldWith(exhibit, others, plainBox(exhibit, cellsOf(exhibit, others))), endpoint: extra === 1 });
}

function settledBy({ subject, taken }: Verdict, { axes }: ReadOptions): ImportOptions {
  const settled = { endpoint: false, ghostLayers: [0], ...(axes && { axes }) };
  if (!subject || !taken.variable) return settled;
  const { scale, offset, phases } = subject.variable;
  return { ...settled, ...(phases && mapsPhases(subject.problem) ? { phases } : { scale, offset }) };
}

/** Where --lengths is not what the coordinates or the spacings give. */
export function overruledBox({ stated }: FileSamples, exhibit: Exhibit, ends: readonly Ends[]): string | undefined {
  const own = stated.lengths ? undefined : measuredBox(exhibit, cellsOf(exhibit, ends))?.lengths;
  if (!own || !exhibit.lengths?.some((length, axis) => Math.abs(own[axis] / length - 1) > 1e-3)) return undefined;
  const source = stated.spacings ? `${stated.spacings.quote} gives` : 'coordinates give';
  return `The file's ${source} a box of ${own.map((length) => about(length, 6)).join('×')}, and --lengths overrules ${stated.spacings ? 'it' : 'them'}.`;
}

/** Judges the readings of a file's samples, against the problem if the options state one. A `tolerated` doubt refuses nothing. */
export function fieldFrom(
  file: FileSamples,
  options: ReadOptions & ImportOptions,
  tolerated: readonly (keyof Verdict['doubts'])[] = [],
): FieldRead {
  checkSamples(file);
  const setting = settingIfAny(options, file.shape.length);
  const { warnings: overruled, ...given } = givenOf(file, options);
  const exhibit = { ...given, ...setting, asIs: options.asIs };
  const verdict = judge(exhibit);
  const { ends, subject, taken, doubts } = verdict;
  const isRefused = (doubt: string): boolean => tolerated.every((aspect) => doubts[aspect] !== doubt);
  if (!options.asIs) refuseDoubts(doubtsOf(verdict).filter(isRefused));
  const box = subject && taken.box ? subject.box : plainBox(exhibit, cellsOf(exhibit, ends));
  const read = fieldWith(exhibit, ends, box);
  const warnings = [
    ...file.warnings,
    ...overruled,
    file.frame &&
      read.field.values.every((value) => value === 0) &&
      'Every value of this frame is 0. The run may have stopped before it; try an earlier --frame.',
    overruledBox(file, exhibit, ends),
    ...[taken.walls, taken.variable, box.kind === 'guessed' && !setting.problem?.domain.cell && taken.box],
    // The other doubts are raised again, and kept, when the import is planned.
    ...[doubts.ends, given.possibleBoxes?.length && doubts.box],
  ];
  return {
    ...read,
    settled: settledBy(verdict, options),
    otherEnds: otherEndsOf(exhibit, verdict),
    account: {
      source: file.source,
      box: (subject?.box ?? box).origin,
      ends: describeEnds(exhibit, verdict),
      walls: taken.walls ? 'from the values' : given.origins.walls,
    },
    warnings: warnings.filter((each) => typeof each === 'string'),
  };
}

/** Reads a field that another code wrote. The contents decide the format, not the name. */
export async function readField(bytes: Buffer, options: ReadOptions & ImportOptions = {}): Promise<FieldRead> {
  return fieldFrom(await samplesIn(unpacked(bytes), options), options);
}
