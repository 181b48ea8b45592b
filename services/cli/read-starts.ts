// The files of `explore --start`, read as `import` reads them.
import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { finestProblem } from '../functional/grid.ts';
import { labelled } from '../functional/named-fields.ts';
import { FREE } from '../input/formula-keys.ts';
import { confinementIn, energyKeysOf } from '../input/problem-keys.ts';
import type { StartFile } from '../input/start-files.ts';
import { intakeFor } from '../intake/intake.ts';
import { mapsPhases } from '../intake/judging/levels.ts';
import { checkTakesOwnStarts, planOwnStarts } from '../intake/plan-own-starts.ts';
import type { FileSamples } from '../intake/reading/samples.ts';
import { CONSERVED } from '../intake/typed/setting.ts';
import { START_MIXES } from '../model/choices.ts';
import { InputError } from '../model/errors.ts';
import type { OwnStart } from '../model/own-start.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { Problem } from '../model/problem.ts';
import { jsonOf } from '../model/problem-json.ts';
import type { ImportOptions } from '../wire/service.ts';
import { accountOf, checkAxes, openFieldFile, orderAdvice, printAccount, withEndpoints } from './field-file.ts';

/** A file's name may look like one of these, so they matter only if there is no such file. */
function refuseOtherMeanings(file: string): void {
  if (START_MIXES.some((mix) => mix === file))
    throw new InputError(`There is no file ${file} to start from. Did you mean --starts ${file}?`);
}

function statesBox({ stated, rulers }: FileSamples): boolean {
  return Boolean(stated.lengths ?? stated.spacings) || !rulers.includes(undefined);
}

/** Without the means, so that each field is judged at its own. */
function problemOptions(problem: Problem): ImportOptions {
  const { boundary = 'periodic', cell } = problem.domain;
  const { mass, fields, ...energy } = energyKeysOf(problem);
  const kinds = problem.fields.map((field) => [field.name, field.mass === undefined ? FREE : CONSERVED]);
  const means = fields ? { fields: Object.fromEntries(kinds) } : mass === FREE && { mass };
  return { ...energy, ...means, boundary, cell, confinement: confinementIn(jsonOf(problem)) } as ImportOptions;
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
  const read = await naming(() => intakeFor(options).read(samples, options, cell ? [] : ['box']), orderAdvice(options));
  const placed = cell ? read.field : { ...read.field, lengths: problem.domain.lengths };
  const request = { ...options, ...read.settled, grid: settings.refine.grid, asIs: source.asIs || !cell };
  const planned = await naming(() => intakeFor(options).plan(placed, request), orderAdvice(options));
  const { file, ends, phases } = accountOf(read, planned);
  printAccount(`Read ${planned.field.shape.join('×')} samples from ${path}.`, { file, ends, phases });
  const field = labelled(problem, cell ? planned.field : { ...planned.field, lengths: read.field.lengths });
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
