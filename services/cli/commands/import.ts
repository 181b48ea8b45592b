import { basename } from 'node:path';
import { planImport, problemKeysOf } from '../../coordinator/running/import-plan.ts';
import { type ReadOptions, readField } from '../../field/formats/read-field.ts';
import { describeProblem } from '../../functional/describe.ts';
import { parametersOf } from '../../functional/registry.ts';
import { describeStability } from '../../model/describe.ts';
import { InputError } from '../../model/errors.ts';
import { runId } from '../../model/jobs.ts';
import type { Field } from '../../model/problem.ts';
import type { ImportOptions } from '../../wire/service.ts';
import { type CatalogOptions, withSession } from '../connect.ts';
import { readUserFile } from '../files.ts';
import { commandLine } from '../follow.ts';
import { report } from '../format.ts';

const MAX_BYTES = 500 * 2 ** 20;

function readFieldFile(path: string, options: ReadOptions): Field {
  const bytes = readUserFile(path, MAX_BYTES);
  try {
    return readField(bytes, options);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot import ${path}. ${error.message}`) : error;
  }
}

export async function importField(path: string, options: CatalogOptions & ReadOptions & ImportOptions): Promise<void> {
  const field = readFieldFile(path, options);
  const request = {
    ...problemKeysOf(options),
    grid: options.grid,
    name: `import ${basename(path)
      .replace(/\p{Cc}/gu, ' ')
      .slice(0, 190)}`,
  };
  const { problem } = planImport(field, request).plan;
  console.error(`Read ${field.shape.join('×')} samples: ${describeProblem(problem)}.`);
  await withSession(options, { creates: true }, async ({ catalog }) => {
    const { id } = await catalog.import(field, { ...request, ...parametersOf(problem) });
    let hasWaited = false;
    for await (const { campaign } of catalog.watch(id)) {
      if (campaign.waitingForWorkers && !hasWaited) console.error('Waiting for a worker.');
      hasWaited ||= campaign.waitingForWorkers;
    }
    const { history: _, ...run } = await catalog.run(runId(id, 0));
    if (!run.stateId)
      throw new Error(
        `The field did not reach a steady state: ${run.reason ?? `interrupted. To finish: ${commandLine(options, `resume ${id}`)}`}`,
      );
    const state = await catalog.state(run.stateId);
    const isNew = state.foundBy === run.id;
    const verdict = `${state.id}: ${state.name}, energy ${state.energy.toPrecision(8)}, ${describeStability(state)}`;
    report(
      options,
      { state, isNew, run },
      () => `${isNew ? 'Added a new state' : 'It is the known state'} ${verdict}.`,
    );
  });
}
