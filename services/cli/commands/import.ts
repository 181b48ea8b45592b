import { basename } from 'node:path';
import { unpacked } from '../../formats/open.ts';
import { describeProblem, describeShape, describeWalls } from '../../functional/describe.ts';
import { reduce } from '../../functional/reduced.ts';
import { functionalOf, parametersOf } from '../../functional/registry.ts';
import { problemKeysOf } from '../../intake/import-options.ts';
import { about } from '../../intake/judging/subject.ts';
import { checkOtherEnds } from '../../intake/other-ends.ts';
import { type ImportPlan, planImport } from '../../intake/plan-import.ts';
import type { ReadOptions } from '../../intake/reading/options.ts';
import { type FieldRead, fieldFrom } from '../../intake/reading/read-field.ts';
import { samplesIn } from '../../intake/reading/samples.ts';
import type { Run, State } from '../../model/catalog.ts';
import { describeEnergy, describeInput, describeStability } from '../../model/describe.ts';
import { describeCell, describeCrystal } from '../../model/describe-crystal.ts';
import { InputError } from '../../model/errors.ts';
import { GRID_AXIS_NAMES, type Problem } from '../../model/problem.ts';
import { jsonOf, problemFrom } from '../../model/problem-json.ts';
import { runId } from '../../model/run-names.ts';
import { collect } from '../../wire/pages.ts';
import type { Catalog, ImportOptions } from '../../wire/service.ts';
import { type CatalogOptions, withSession } from '../connect.ts';
import { readUserFile } from '../files.ts';
import { commandLine } from '../follow.ts';
import { report } from '../format.ts';

const MAX_BYTES = 2000 * 2 ** 20;

type Options = CatalogOptions & ReadOptions & ImportOptions & { endpointAlong?: string[] };

function describeMapping({ plan: { problem }, mapping: { scale, offset, phases } }: ImportPlan): string {
  if (phases) return `${phases.join(' and ')}, mapped to -1 and 1`;
  const { centre, half } = reduce(problem);
  const added = offset ? ` ${offset < 0 ? '-' : '+'} ${about(Math.abs(offset), 6)}` : '';
  const mapped =
    scale !== 1 || offset ? `, whose ${functionalOf(problem).variable} is ${about(scale, 6)} × the file's${added}` : '';
  return `taken to be ${about(centre - half, 4)} and ${about(centre + half, 4)}, as in ${problem.energy.name}${mapped}`;
}

/** What was read and what was assumed, a line for each. */
function accountOf({ account }: FieldRead, planned: ImportPlan): Record<string, string> {
  const walls = describeWalls(jsonOf(planned.plan.problem)) ?? 'none, so every axis is periodic';
  return {
    file: account.source,
    box: `${planned.field.lengths.map((length) => about(length, 10)).join('×')}, ${account.box}`,
    ends: account.ends,
    phases: describeMapping(planned),
    walls: account.walls ? `${walls}, ${account.walls}` : walls,
  };
}

/** Puts what is being imported before a refusal. */
async function naming<Result>(
  subject: string,
  work: () => Result | Promise<Result>,
  advice: string = '',
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot import ${subject}. ${error.message}${advice}`) : error;
  }
}

function orderAdvice({ shape = [], axes }: ReadOptions): string {
  if (axes || shape.length < 2 || shape.every((side) => side === shape[0])) return '';
  return `\nIf its first axis runs fastest, as in Fortran and MATLAB, give --shape ${shape.toReversed()} --axes ${GRID_AXIS_NAMES.slice(0, shape.length).reverse()}.`;
}

async function awaitRun(catalog: Catalog, campaignId: string): Promise<Run> {
  let hasWaited = false;
  for await (const { campaign } of catalog.watch(campaignId)) {
    if (campaign.waitingForWorkers && !hasWaited) console.error('Waiting for a worker.');
    hasWaited ||= campaign.waitingForWorkers;
  }
  const { history: _, ...run } = await catalog.run(runId(campaignId, 0));
  return run;
}

function verdictOn(state: State, isNew: boolean, { input, orientation }: Run): string {
  const lies =
    orientation && !state.problem.cell && orientation !== describeShape(problemFrom(state.problem), state.topology)
      ? `\nOn the file's own axes, that is: ${orientation}.`
      : '';
  const cell =
    state.problem.cell && state.cell?.lengths.length ? ` Its cell relaxes to ${describeCell(state.cell)}.` : '';
  const which = `${state.id}: ${state.name}, ${describeEnergy(state)}, ${describeStability(state)}.${cell}${lies}`;
  const named = input?.crystal ? `The file's field is a crystal: ${describeCrystal(input.crystal)}.\n` : '';
  if (input && !input.wasSteady)
    return `${named}The file is not a steady state: ${describeInput(input)}.\nIt relaxes to ${isNew ? 'a new' : 'the known'} state ${which}`;
  const own = input
    ? `The file is steady${state.problem.cell ? ' in its own box' : ''}: ${describeInput(input)}.\n`
    : '';
  return `${named}${own}${isNew ? 'Added a new state' : 'It is the known state'} ${which}`;
}

export async function importField(path: string, flags: Options): Promise<void> {
  const name = `import ${basename(path)
    .replace(/\p{Cc}/gu, ' ')
    .slice(0, 190)}`;
  const { endpointAlong } = flags;
  const options = {
    ...flags,
    ...(endpointAlong && { endpoint: GRID_AXIS_NAMES.map((axis) => endpointAlong.includes(axis)) }),
  };
  const bytes = readUserFile(path, MAX_BYTES);
  const file = await naming(path, () => samplesIn(unpacked(bytes), options));
  const subject = `${path} (${file.source})`;
  const reading = await naming(subject, () => fieldFrom(file, options), orderAdvice(options));
  const { field, lengthsSlack } = reading;
  const { grid, asIs, scale, offset } = options;
  const request = { ...problemKeysOf(options), grid, asIs, scale, offset, name, ...reading.settled };
  // Here as well as in the coordinator, so that a refusal comes at once and leaves nothing behind.
  const planned = await naming(subject, () => planImport(field, { ...request, lengthsSlack }), orderAdvice(options));
  const { problem } = planned.plan;
  const read = accountOf(reading, planned);

  await withSession(options, { creates: true }, async ({ catalog }) => {
    const listProblems = async (): Promise<Problem[]> =>
      (await collect((page) => catalog.problems(page))).map((entry) => problemFrom(entry.problem));
    await naming(subject, () => checkOtherEnds(reading, planned, request, listProblems));
    console.error(`Read ${field.shape.join('×')} samples: ${describeProblem(jsonOf(problem))}.`);
    for (const [label, text] of Object.entries(read)) console.error(`  ${label.padEnd(7)} ${text}`);
    const { id } = await catalog.import(field, { ...request, ...parametersOf(problem), lengthsSlack });
    const run = await awaitRun(catalog, id);
    const warnings = [...reading.warnings, ...(run.warnings ?? [])];
    for (const warning of warnings) console.error(`warning: ${warning}`);
    if (!run.stateId)
      throw new Error(
        `The field did not reach a steady state: ${run.reason ?? `interrupted. To finish: ${commandLine(options, `resume ${id}`)}`}`,
      );
    const state = await catalog.state(run.stateId);
    const isNew = state.foundBy === run.id;
    const document = { state, isNew, run, input: run.input, warnings, read: { shape: field.shape, ...read } };
    report(options, document, () => verdictOn(state, isNew, run));
  });
}
