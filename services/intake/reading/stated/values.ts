// What a file says of the values themselves: which are missing, how they are packed, and whether they are samples.
import { coordinatesOf } from '../../../field/indexing.ts';
import { InputError } from '../../../model/errors.ts';
import type { Arranged } from '../arrange.ts';
import type { Candidate } from '../candidate.ts';
import type { Settings } from './settings.ts';

const FILLS = 'fillvalue|missing(?:values?|data)?|nodata(?:value)?|(?:bad|blank|mask|masked|undef)value|undef';

function refuseMissing({ shape, values }: Arranged, isMissing: (value: number) => boolean, quote: string): void {
  const first = values.findIndex(isMissing);
  if (first < 0) return;
  const count = values.reduce((sum, value) => sum + Number(isMissing(value)), 0);
  throw new InputError(
    `${count} of its ${values.length} samples, from [${coordinatesOf(first, shape).join(', ')}] on, are marked as missing by ${quote}. Save a field that fills its box.`,
  );
}

/** The values of one frame as they were before they were packed, refused if any is missing. */
export function checkedValues(settings: Settings, array: Candidate, samples: Arranged): Float64Array {
  const [space] = settings.all('gridspace');
  if (space?.values.some((value) => /^(0|false)$/i.test(`${value}`)))
    throw new InputError(`It states ${space.quote}, so it holds coefficients and not samples. Save it on the grid.`);
  const marks = array.marksFound?.() ?? [];
  if (marks.length > 0) refuseMissing(samples, Number.isNaN, marks.join(' or '));
  for (const { numbers, quote } of settings.numeric(FILLS)) {
    // "missing = 0" is as likely a count.
    const fills = numbers.filter((fill) => Math.abs(fill) > 1).map(Math.fround);
    if (fills.length > 0) refuseMissing(samples, (value) => fills.includes(Math.fround(value)), quote);
  }
  // HDF5's own attributes have been applied, and beside floats a scale_factor may be anything.
  const [[scale], [offset]] = ['scalefactor', 'addoffset'].map((name) => settings.numeric(name));
  const isApplied = array.marksFound && (scale?.isOwn || offset?.isOwn);
  const { values } = samples;
  if (!scale || isApplied || !values.every(Number.isInteger) || values.every((value) => Math.abs(value) <= 1))
    return values;
  return values.map((value) => value * scale.numbers[0] + (offset?.numbers[0] ?? 0));
}
