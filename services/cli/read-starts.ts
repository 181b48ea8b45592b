// The files of `explore --start`, read as `import` reads them.
import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { finestProblem } from '../functional/grid.ts';
import { parametersOf } from '../functional/registry.ts';
import type { StartFile } from '../input/start-files.ts';
import { mapsPhases } from '../intake/judging/levels.ts';
import { planImport } from '../intake/plan-import.ts';
import { checkTakesOwnStarts, planOwnStarts } from '../intake/plan-own-starts.ts';
import { fieldFrom } from '../intake/reading/read-field.ts';
import type { FileSamples } from '../intake/reading/samples.ts';
import { START_MIXES } from '../model/choices.ts';
import { InputError } from '../model/errors.ts';
import type { OwnStart } from '../model/own-start.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { Problem } from '../model/problem.ts';
import type { ImportOptions } from '../wire/service.ts';
import { accountOf, openFieldFile, orderAdvice, printAccount, withEndpoints } from './field-file.ts';

/** A file's name may look like one of these, so they matter only if there is no such file. */
function refuseOtherMeanings(file: string): void {
  if (START_MIXES.some((mix) => mix === file))
    throw new InputError(`There is no file ${file} to start from. Did you mean --starts ${file}?`);
}

function checkAxes({ shape }: FileSamples, dim: number): void {
  if (shape.length === dim) return;
  const remedy =
    shape.length > dim
      ? 'If one counts frames or components, choose one with --frame, and name that axis t in --axes.'
      : shape.length === 1
        ? 'If it is a bare list of values, give its sides in --shape.'
        : 'Repeat it along the other axes, and save that.';
  throw new InputError(`Its shape is (${shape.join(', ')}), and the problem is in ${dim}D. ${remedy}`);
}

function statesBox({ stated, rulers }: FileSamples): boolean {
  return Boolean(stated.lengths ?? stated.spacings) || !rulers.includes(undefined);
}

/** Without the mass, so that the field is judged at its own mean. */
function problemOptions(problem: Problem): ImportOptions {
  const { boundary = 'periodic', cell } = problem.domain;
  return { functional: problem.energy.name, ...parametersOf(problem), boundary, cell } as ImportOptions;
}

async function readStart(source: StartFile, path: string, plan: CampaignPlan): Promise<Omit<OwnStart, 'name'>> {
  const { problem, settings } = { ...plan, problem: finestProblem(plan) };
  const { dim, cell } = problem.domain;
  if (!existsSync(path)) refuseOtherMeanings(source.file);
  if (source.phases && !mapsPhases(problem))
    throw new InputError(
      `The phases of a start cannot be mapped for ${problem.energy.name}. Give its scale and offset.`,
    );
  const flags = { ...problemOptions(problem), ...withEndpoints(source) };
  const { samples, naming } = await openFieldFile('start from', path, flags);
  await naming(() => checkAxes(samples, dim));
  // The box that a file states is the best evidence of how to read it. A relaxed cell then starts in that box too.
  const lengths = cell ? settings.startingLengths : statesBox(samples) ? undefined : problem.domain.lengths;
  const options = { ...flags, lengths };
  // A start need not be a state of the problem, so a pattern too large or small for a fixed box earns only a warning.
  const read = await naming(() => fieldFrom(samples, options, cell ? [] : ['box']), orderAdvice(options));
  const placed = cell ? read.field : { ...read.field, lengths: problem.domain.lengths };
  const request = { ...options, ...read.settled, grid: settings.refine.grid, asIs: source.asIs || !cell };
  const planned = await naming(() => planImport(placed, request), orderAdvice(options));
  const { file, ends, phases } = accountOf(read, planned);
  printAccount(`Read ${planned.field.shape.join('×')} samples from ${path}.`, { file, ends, phases });
  const field = cell ? planned.field : { ...planned.field, lengths: read.field.lengths };
  return { source, field, warnings: [...new Set([...read.warnings, ...planned.warnings])] };
}

/** A flag that suits one file may spoil another, whose refusal would then advise taking it back. */
function adviseOwnKeys(error: unknown, files: readonly StartFile[]): never {
  if (!(error instanceof InputError) || files.length < 2 || !/ --[a-z]/.test(error.message)) throw error;
  throw new InputError(
    `${error.message}\nA flag applies to every start. If they need different ones, leave out those flags and --start, and ` +
      'give each its own keys in a campaign file, as in start: [a.npy, {file: b.npy, phases: [0, 1]}].',
  );
}

/** Paths are relative to `folder`. Every refusal comes from here, before anything is launched. */
export async function readStarts(files: readonly StartFile[], folder: string, plan: CampaignPlan): Promise<OwnStart[]> {
  checkTakesOwnStarts(plan);
  const starts: OwnStart[] = [];
  for (const [place, source] of files.entries()) {
    const { file } = source;
    // One file may be given again, for another of its frames or arrays.
    const copy = files.slice(0, place + 1).filter((other) => other.file === file).length;
    const name = file.replace(/\p{Cc}/gu, ' ') + (copy > 1 ? ` #${copy}` : '');
    const path = isAbsolute(file) ? file : join(folder, file);
    starts.push({ name, ...(await readStart(source, path, plan).catch((error) => adviseOwnKeys(error, files))) });
  }
  for (const { name, warnings = [] } of planOwnStarts(plan, starts).starts)
    for (const warning of warnings) console.error(`warning: ${name}: ${warning}`);
  return starts;
}
