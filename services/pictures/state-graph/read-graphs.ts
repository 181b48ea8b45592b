import type { State } from '../../model/catalog.ts';
import { ConflictError, InputError } from '../../model/errors.ts';
import { valueIn } from '../../model/problem-json.ts';
import type { GraphState, StateGraph } from '../../model/state-graph.ts';
import { axesOf } from '../../model/sweep.ts';
import type { Goal } from '../../model/transitions.ts';
import { collect } from '../../wire/pages.ts';
import type { Catalog, GraphFilter } from '../../wire/service.ts';

export interface Graphs {
  /** The campaign's, which may be empty. */
  name: string;
  kind: Goal['kind'];
  /** One for each problem that has a state, in the order of the sweep. */
  graphs: StateGraph[];
}

function inBrief({ id, name, energy, morphology, stability, morseIndex, morseIndexIsLowerBound }: State): GraphState {
  return { id, name, energy, morphology, stability, morseIndex, morseIndexIsLowerBound };
}

/** The graphs of a campaign's problems, or of one. Without a `kind`, it is that of the search, or else what was found. */
export async function readGraphs(
  catalog: Pick<Catalog, 'campaign' | 'states' | 'transitions' | 'edges'>,
  { campaignId, problemId, kind }: GraphFilter & { kind?: Goal['kind'] },
): Promise<Graphs> {
  if (!campaignId && !problemId) throw new InputError('A graph needs a campaignId or a problemId.');
  const filter = { campaignId, problemId };
  const campaign = campaignId ? await catalog.campaign(campaignId) : undefined;
  const goal = campaign?.scope.goal;
  if (campaign && !goal)
    throw new ConflictError(
      `Campaign ${campaignId} did not search for saddles, so it has no graph. "ritzscape connect ${campaignId}" starts one that does.`,
    );
  // States come last, so that while a campaign runs, every link has its ends.
  const [transitions, edges] = [await catalog.transitions(filter), await catalog.edges(filter)];
  const reached = await collect((page) => catalog.states({ ...page, ...filter }));
  const states = reached.filter(
    ({ stability, morseIndex }) => stability !== 'unknown' && (goal?.kind !== 'saddles' || morseIndex <= goal.maxIndex),
  );
  const problems = new Map(states.map((state) => [state.problemId, state.problem]));
  const graphs = [...problems].map(([id, problem]): StateGraph => {
    const own = states.filter((state) => state.problemId === id);
    const ids = new Set(own.map((state) => state.id));
    return {
      ...{ problemId: id, problem, states: own.map(inBrief).sort((a, b) => a.energy - b.energy) },
      transitions: transitions.filter(({ saddleId, ends }) => [saddleId, ...ends].every((each) => ids.has(each))),
      edges: edges.filter(({ from, to }) => ids.has(from) && ids.has(to)),
      ...(goal?.ends && { ends: goal.ends }),
    };
  });
  const axes = campaign ? axesOf(campaign.scope) : [];
  return {
    name: campaign?.name ?? '',
    kind: kind ?? goal?.kind ?? (transitions.length === 0 && edges.length > 0 ? 'saddles' : 'connect'),
    graphs: graphs.sort(
      (a, b) => axes.map(({ name }) => valueIn(a.problem, name) - valueIn(b.problem, name)).find(Boolean) ?? 0,
    ),
  };
}
