import type { Queries } from '../../../db/database.ts';
import { readPoint } from '../../../db/operations/keep-points.ts';
import { readImportedField } from '../../../db/operations/read-work.ts';
import { atLevels } from '../../energy/uniform.ts';
import { fromReduced } from '../../functional/reduced.ts';
import { steadyLevelsOf } from '../../landscape/saddles/uniform-states.ts';
import type { Following } from '../../model/continuation.ts';
import type { Task } from '../../model/jobs.ts';
import { jsonOf, valueIn } from '../../model/problem-json.ts';
import { taskFrom } from '../../model/run-life.ts';
import { STARTS } from '../../model/start.ts';
import type { FollowTask } from '../../model/stretch.ts';
import { gridFor } from '../../regimes/choose.ts';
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

export async function taskFor(sources: Sources, campaign: ActiveCampaign, run: OpenRun): Promise<Task> {
  const { queries, book, cataloguer } = sources;
  const [{ start }, { problem }] = [run, run.known];
  if (run.stage !== STARTS[start.kind].firstStage) return taskFrom(await cataloguer.landingFieldOf(campaign, run), run);
  const present = <Held>(field: Held | undefined): Held => {
    if (!field) throw new Error(`Run ${run.index} has lost the field that it starts from.`);
    return field;
  };
  switch (start.kind) {
    case 'random':
      return { kind: 'start' };
    case 'guess':
      return { kind: 'guess', guess: start.guess };
    case 'hop':
      return { kind: 'hop', field: present(await book.fieldOf(start.from)) };
    case 'imported':
      return {
        kind: 'relax',
        field: present(await readImportedField(queries, campaign.id, start.name)),
        staysIfStationary: true,
      };
    case 'continued':
      return { kind: 'relax', field: present(await continuedField(queries, problem, start)), staysIfStationary: false };
    case 'searched': {
      const { search, from } = start;
      if (search.kind === 'uniform') {
        const shape = gridFor(problem, campaign.rules.settings);
        const field = fromReduced(problem, atLevels(problem, shape, steadyLevelsOf(problem)[search.rank ?? 0]));
        return { kind: 'relax', field, staysIfStationary: false };
      }
      const pointAt = async (id: string): Promise<FollowTask['here']> =>
        present(await readPoint(queries, campaign.id, id));
      if (search.kind === 'point') return { kind: 'search', search, field: (await pointAt(search.point)).field };
      if (search.kind === 'follow') {
        const [{ name, from: first, to }, { heading, fork, point, behind }] = [
          campaign.rules.scope.following as Following,
          search,
        ];
        const here = point
          ? await pointAt(point)
          : { value: valueIn(jsonOf(problem), name), field: present(await book.fieldOf(from as string)) };
        const isFork = fork !== undefined && fork === point;
        return {
          kind: 'follow',
          along: { name, from: first, to },
          here,
          heading,
          isFork,
          ...(behind && { behind: await pointAt(behind) }),
        };
      }
      const target = search.kind === 'between' ? present(await book.fieldOf(search.targetStateId)) : undefined;
      return { kind: 'search', search, field: present(await book.fieldOf(from as string)), target };
    }
  }
}
