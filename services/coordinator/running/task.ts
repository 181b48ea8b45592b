import type { Queries } from '../../../db/database.ts';
import { readImportedField } from '../../../db/operations/read-work.ts';
import { gridFor } from '../../functional/grid.ts';
import type { Task } from '../../model/jobs.ts';
import type { Field } from '../../model/problem.ts';
import { fieldIn, product } from '../../model/problem.ts';
import type { Search } from '../../model/transitions.ts';
import { continuedField } from '../continued-field.ts';
import type { ActiveCampaign } from './active-campaign.ts';
import type { Cataloguer } from './cataloguer.ts';
import type { OpenRun } from './open-run.ts';
import type { StateBook } from './state-book.ts';

// The job that a pending run is owed, with the fields that it needs.

interface Sources {
  queries: Queries;
  book: StateBook;
  cataloguer: Cataloguer;
}

function present(field: Field | undefined, run: OpenRun): Field {
  if (!field) throw new Error(`Run ${run.index} has lost the field that it starts from.`);
  return field;
}

async function searchTask({ book }: Sources, campaign: ActiveCampaign, run: OpenRun, search: Search): Promise<Task> {
  const { problem } = run.known;
  if (search.kind === 'uniform') {
    const shape = gridFor(problem, campaign.rules.settings);
    const field = fieldIn(problem, shape, new Float64Array(product(shape)).fill(problem.mass));
    return { kind: 'relax', field, staysIfStationary: false };
  }
  const field = present(await book.fieldOf(run.sourceStateId as string), run);
  if (search.kind !== 'between') return { kind: 'search', search, field };
  return { kind: 'search', search, field, target: present(await book.fieldOf(search.targetStateId), run) };
}

export async function taskFor(sources: Sources, campaign: ActiveCampaign, run: OpenRun): Promise<Task> {
  const { queries, cataloguer } = sources;
  const { stage, known, sourceStateId, sourceNegated, search } = run;
  if (stage === 'start') return { kind: 'start' };
  if (stage !== 'relax') {
    const field = await cataloguer.landingFieldOf(campaign, run);
    return stage === 'match' ? { kind: 'certify', field } : { kind: 'descend', field, descents: run.descents };
  }
  if (search) return searchTask(sources, campaign, run, search);
  const field = await (sourceStateId
    ? continuedField(queries, known.problem, sourceStateId, Boolean(sourceNegated))
    : readImportedField(queries, campaign.id));
  return { kind: 'relax', field: present(field, run), staysIfStationary: !sourceStateId };
}
