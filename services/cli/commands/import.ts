import { basename } from 'node:path';
import { describeProblem, describeShape } from '../../functional/describe.ts';
import { parametersOf } from '../../functional/registry.ts';
import { intakeFor, requestOf } from '../../intake/intake.ts';
import { checkOtherEnds } from '../../intake/other-ends.ts';
import type { ReadOptions } from '../../intake/reading/options.ts';
import type { Run, State } from '../../model/catalog.ts';
import { describeEnergy, describeInput, describeStability } from '../../model/describe.ts';
import { describeCell, describeCrystal } from '../../model/describe-crystal.ts';
import type { Problem } from '../../model/problem.ts';
import { jsonOf, problemFrom } from '../../model/problem-json.ts';
import { runId } from '../../model/run-names.ts';
import { collect } from '../../wire/pages.ts';
import type { Catalog, ImportOptions } from '../../wire/service.ts';
import { type CatalogOptions, withSession } from '../connect.ts';
import { accountOf, checkAxes, openFieldFile, orderAdvice, printAccount, withEndpoints } from '../field-file.ts';
import { report } from '../format.ts';
import { withProblemFile } from '../problem-file.ts';
import { commandLine } from '../watch-campaign.ts';

type Options = CatalogOptions & ReadOptions & ImportOptions & { endpointAlong?: string[]; problem?: string };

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

function sourcesIn({ problem, lengths, boundary }: Options): ReadOptions['givenBy'] {
  return {
    lengths: problem && !lengths ? '--problem' : '--lengths',
    boundary: boundary ? '--boundary' : problem ? '--problem' : "the walls' flags",
  };
}

export async function importField(path: string, flags: Options): Promise<void> {
  const name = `import ${basename(path)
    .replace(/\p{Cc}/gu, ' ')
    .slice(0, 190)}`;
  const options = { ...withEndpoints(withProblemFile(flags)), givenBy: sourcesIn(flags) };
  const intake = intakeFor(options);
  const { samples, naming } = await openFieldFile('import', path, options);
  await naming(() => options.dim && checkAxes(samples, options.dim));
  const reading = await naming(() => intake.read(samples, options), orderAdvice(options));
  const { field } = reading;
  const request = requestOf({ ...options, name }, reading);
  // Here as well as in the coordinator, so that a refusal comes at once and leaves nothing behind.
  const planned = await naming(() => intake.plan(field, request), orderAdvice(options));
  const { problem } = planned.plan;
  const read = accountOf(reading, planned);

  await withSession(options, { creates: true }, async ({ catalog }) => {
    const listProblems = async (): Promise<Problem[]> =>
      (await collect((page) => catalog.problems(page))).map((entry) => problemFrom(entry.problem));
    await naming(() => checkOtherEnds(reading, planned, request, listProblems));
    printAccount(`Read ${field.shape.join('×')} samples: ${describeProblem(jsonOf(problem))}.`, read);
    const numbers = options.energy === undefined && parametersOf(problem);
    const { id } = await catalog.import(field, { ...request, ...numbers });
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
