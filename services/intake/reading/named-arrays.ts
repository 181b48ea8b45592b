// Finds an array for each of a problem's fields, by its name or by the one that --array gives it.
import { joined } from '../../field/components.ts';
import { InputError } from '../../model/errors.ts';
import { listed } from '../../model/shape-names.ts';
import { likelyAmong } from './candidate.ts';
import { asWord } from './names.ts';
import type { ReadOptions } from './options.ts';
import { chosen, type FileSamples, type Opened, opened, type Source, samplesOf } from './samples.ts';

/** From "a=phiA,b=phiB". With one field, the array's name is enough. */
function mappingIn(text: string | undefined, names: readonly string[]): Map<string, string> {
  if (text === undefined) return new Map();
  if (names.length === 1 && !text.startsWith(`${names[0]}=`)) return new Map([[names[0], text]]);
  const entryOf = (entry: string): [string, string] => {
    const [, name, array] = /^([^=]*)=(.+)$/s.exec(entry)?.map((part) => part.trim()) ?? [];
    if (names.includes(name)) return [name, array];
    throw new InputError(
      `--array ${asWord(entry)} names none of the fields, which are ${listed(names)}. Give a field and its array, as in --array ${names[0]}=ARRAY.`,
    );
  };
  return new Map(text.split(/,(?=\s*\p{L}[\p{L}\p{N}_]*\s*=)/u).map(entryOf));
}

/** The array's name in the file. A refusal's advice is put in terms of this field. */
function arrayFor(name: string, { candidates, others }: Opened, options: ReadOptions): string {
  try {
    return chosen(candidates, options, others)[0].name;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.message.replace('Choose one:', `Choose one for ${name}:`).replaceAll('  --array ', `  --array ${name}=`),
    );
  }
}

function refuseUnnamed({ candidates }: Opened, names: readonly string[]): void {
  if (candidates.length !== 1 || candidates[0].name) return;
  throw new InputError(
    `It holds one array, with no name, and the problem has ${listed(names)}. Save one for each, as with numpy.savez(file, ${names.map((name) => `${name}=${name}`).join(', ')}).`,
  );
}

/** A lone field also takes a lone array, whatever that is called. */
function loneSamples(contents: Opened, name: string, options: ReadOptions): FileSamples {
  const hasNamesake = contents.candidates.some((each) => `/${each.name}/`.includes(`/${name}/`));
  const isChoice = likelyAmong(contents.candidates).length !== 1;
  return samplesOf(contents, { ...options, array: options.array ?? (hasNamesake && isChoice ? name : undefined) });
}

function refuseUnlike(all: readonly FileSamples[], names: readonly string[]): void {
  const gridOf = ({ shape, letters, rulers, isCellData }: FileSamples): string =>
    JSON.stringify([shape, letters, rulers.map((ruler) => ruler && [ruler.first, ruler.spacing]), Boolean(isCellData)]);
  const odd = all.findIndex((each) => gridOf(each) !== gridOf(all[0]));
  if (odd < 0) return;
  const [first, other] = [0, odd].map((at) => `${names[at]} (${all[at].shape.join('×')})`);
  throw new InputError(`Its arrays for ${first} and ${other} lie on different grids. Save them all on one.`);
}

/** The samples of each field, end to end. */
export async function namedSamplesIn(
  bytes: Source,
  options: ReadOptions,
  names: readonly string[],
): Promise<FileSamples> {
  const mapping = mappingIn(options.array, names);
  const optionsFor = (name: string): ReadOptions => ({ ...options, array: mapping.get(name) ?? name });
  if (names.length === 1) {
    const own = { ...options, array: mapping.get(names[0]) };
    return loneSamples(await opened(bytes, own), names[0], own);
  }
  const contents = await opened(bytes, optionsFor(names[0]));
  refuseUnnamed(contents, names);
  const arrays = names.map((name) => arrayFor(name, contents, optionsFor(name)));
  const twice = arrays.findIndex((array, at) => arrays.indexOf(array) < at);
  const pair = [names[arrays.indexOf(arrays[twice])], names[twice]];
  if (twice >= 0 && !pair.every((name) => mapping.has(name)))
    throw new InputError(
      `Its array ${asWord(arrays[twice])} would serve both ${listed(pair)}. Give each its own, as in --array ${pair.map((name) => `${name}=ARRAY`)}.`,
    );
  const all = names.map((name, at) => {
    // One field may bear a name that would pass for a coordinate of the others.
    const others = contents.arrays.filter((each) => each.name === arrays[at] || !arrays.includes(each.name));
    return samplesOf({ ...contents, arrays: others }, optionsFor(name));
  });
  refuseUnlike(all, names);
  const [first] = all;
  const named = names.map((name, at) => (arrays[at] === name ? name : `${asWord(arrays[at])} as ${name}`));
  return {
    ...first,
    values: joined(all.map(({ shape, values }) => ({ shape, values, lengths: [] }))).values,
    source: first.source.replace(
      /\b(array|column) ('(?:[^']|'\\'')*'|[^,]*)/,
      (_, kind) => `${kind}s ${listed(named)}`,
    ),
    warnings: [...new Set(all.flatMap(({ warnings }) => warnings))],
  };
}
