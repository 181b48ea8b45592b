// What `import` and `explore --start` share in reading a user's field.
import { unpacked } from '../formats/open.ts';
import { describeWalls } from '../functional/describe.ts';
import { reduce } from '../functional/reduced.ts';
import { functionalOf } from '../functional/registry.ts';
import { variablesOf } from '../functional/variables.ts';
import type { ImportPlan } from '../intake/import-plan.ts';
import { intakeFor } from '../intake/intake.ts';
import { about } from '../intake/judging/subject.ts';
import type { ReadOptions } from '../intake/reading/options.ts';
import type { FieldRead } from '../intake/reading/read-field.ts';
import type { FileSamples } from '../intake/reading/samples.ts';
import { InputError } from '../model/errors.ts';
import { GRID_AXIS_NAMES } from '../model/problem.ts';
import { jsonOf } from '../model/problem-json.ts';
import { listed } from '../model/shape-names.ts';
import { hasShape } from '../model/walls.ts';
import type { ImportOptions } from '../wire/service.ts';
import { readUserFile } from './files.ts';

const MAX_BYTES = 2000 * 2 ** 20;

/** What is being done with the file, as its refusals say. */
type Verb = 'import' | 'start from';

export interface FieldFile {
  samples: FileSamples;
  /** Puts the file's name before a refusal that `work` makes. */
  naming<Result>(work: () => Result | Promise<Result>, advice?: string): Promise<Result>;
}

function namingOf(verb: Verb, subject: string): FieldFile['naming'] {
  return async (work, advice = '') => {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `Cannot ${verb} ${subject}. ${error.message.replace('To import it', `To ${verb} it`)}${advice}`,
      );
    }
  };
}

export function withEndpoints<Options extends ReadOptions & { endpointAlong?: string[] }>(flags: Options): Options {
  const { endpointAlong } = flags;
  return { ...flags, ...(endpointAlong && { endpoint: GRID_AXIS_NAMES.map((axis) => endpointAlong.includes(axis)) }) };
}

export async function openFieldFile(
  verb: Verb,
  path: string,
  options: ReadOptions & ImportOptions,
): Promise<FieldFile> {
  const bytes = readUserFile(path, MAX_BYTES);
  const samples = await namingOf(verb, path)(() => intakeFor(options).samplesIn(unpacked(bytes), options));
  return { samples, naming: namingOf(verb, `${path} (${samples.source})`) };
}

export function checkAxes({ shape }: FileSamples, dim: number): void {
  if (shape.length === dim) return;
  const remedy =
    shape.length > dim
      ? 'If one counts frames or components, choose one with --frame, and name that axis t in --axes.'
      : shape.length === 1
        ? 'If it is a bare list of values, give its sides in --shape.'
        : 'Repeat it along the other axes, and save that.';
  throw new InputError(`Its shape is (${shape.join(', ')}), and the problem is in ${dim}D. ${remedy}`);
}

export function orderAdvice({ shape = [], axes }: ReadOptions): string {
  if (axes || shape.length < 2 || shape.every((side) => side === shape[0])) return '';
  return `\nIf its first axis runs fastest, as in Fortran and MATLAB, give --shape ${shape.toReversed()} --axes ${GRID_AXIS_NAMES.slice(0, shape.length).reverse()}.`;
}

function describeMapping({ plan: { problem }, mapping: { scale, offset, phases } }: ImportPlan): string {
  if (phases) return `${phases.join(' and ')}, mapped to -1 and 1`;
  const { centre, half } = reduce(problem);
  const added = offset ? ` ${offset < 0 ? '-' : '+'} ${about(Math.abs(offset), 6)}` : '';
  if (problem.energy.formula !== undefined)
    return `the formula's ${listed(variablesOf(problem))}${scale !== 1 || offset ? `, as ${about(scale, 6)} × the file's${added}` : ', as they stand'}`;
  const mapped =
    scale !== 1 || offset ? `, whose ${functionalOf(problem).variable} is ${about(scale, 6)} × the file's${added}` : '';
  return `taken to be ${about(centre - half, 4)} and ${about(centre + half, 4)}, as in ${problem.energy.name}${mapped}`;
}

/** What was read and what was assumed, a line for each. */
export function accountOf({ account }: FieldRead, planned: ImportPlan): Record<string, string> {
  const { problem } = planned.plan;
  const plain = hasShape(problem) ? 'a neutral rim' : 'none, so every axis is periodic';
  const walls = describeWalls(jsonOf(problem)) ?? plain;
  return {
    file: account.source,
    box: `${planned.field.lengths.map((length) => about(length, 10)).join('×')}, ${account.box}`,
    ends: account.ends,
    phases: describeMapping(planned),
    ...(account.origin && { origin: account.origin }),
    walls: account.walls && !hasShape(problem) ? `${walls}, ${account.walls}` : walls,
  };
}

export function printAccount(heading: string, account: Record<string, string>): void {
  console.error(heading);
  for (const [label, text] of Object.entries(account)) console.error(`  ${label.padEnd(7)} ${text}`);
}
