// Transitions and edges are read off the runs that proved them, so none outlasts its campaign or its states.
import { and, asc, eq, type SQL, sql } from 'drizzle-orm';
import { alias } from 'drizzle-orm/pg-core';
import type { Search } from '../../services/model/jobs.ts';
import type { Edge, Transition } from '../../services/model/transitions.ts';
import type { GraphFilter } from '../../services/wire/service.ts';
import type { Queries } from '../database.ts';
import { runs, states } from '../schema.ts';

export interface ProvenTransition extends Transition {
  /** The campaign that followed it, and the side that led to its first end. */
  campaignId: string;
  firstSide: number;
}

interface Descent {
  campaignId: string;
  search: Search | null;
  from: { id: string; energy: number; morseIndex: number };
  to: { id: string; energy: number };
}

/** The searches that ended below their source in Morse index and in energy. Lowest source first. */
function readDescents(queries: Queries, { campaignId, problemId }: GraphFilter, sourceId?: string): Promise<Descent[]> {
  const [from, to] = [alias(states, 'source'), alias(states, 'ending')];
  const indexOf = (state: typeof from | typeof to): SQL<number> => sql`(${state.certificate} ->> 'morseIndex')::int`;
  return queries
    .select({
      campaignId: runs.campaignId,
      search: runs.search,
      from: { id: from.id, energy: from.energy, morseIndex: indexOf(from) },
      to: { id: to.id, energy: to.energy },
    })
    .from(runs)
    .innerJoin(from, eq(from.id, runs.sourceStateId))
    .innerJoin(to, eq(to.id, runs.stateId))
    .where(
      and(
        sql`${runs.origin} = 'searched' and ${indexOf(to)} < ${indexOf(from)} and ${to.energy} < ${from.energy}`,
        sql`(${runs.search} ->> 'kind' = 'downhill' or (${runs.search} ->> 'to')::int < ${indexOf(from)})`,
        campaignId ? eq(runs.campaignId, campaignId) : undefined,
        problemId ? eq(runs.problemId, problemId) : undefined,
        sourceId ? eq(runs.sourceStateId, sourceId) : undefined,
      ),
    )
    .orderBy(asc(from.energy), asc(from.id), asc(to.energy), asc(to.id), asc(runs.campaignId), asc(runs.index));
}

export async function readEdges(queries: Queries, filter: GraphFilter): Promise<Edge[]> {
  const edges = (await readDescents(queries, filter)).map(({ from, to }) => ({ from: from.id, to: to.id }));
  return edges.filter(({ from, to }, place) => from !== edges[place - 1]?.from || to !== edges[place - 1].to);
}

/** Lowest first, each once. */
export async function readTransitions(
  queries: Queries,
  filter: GraphFilter,
  saddleId?: string,
): Promise<ProvenTransition[]> {
  const halves = new Map<string, { side: number; end: Descent['to'] }>();
  const found = new Map<string, ProvenTransition>();
  for (const { campaignId, search, from, to } of await readDescents(queries, filter, saddleId)) {
    // A saddle that has improved since may have another index.
    if (search?.kind !== 'downhill' || from.morseIndex !== 1 || found.has(from.id)) continue;
    const first = halves.get(`${campaignId} ${from.id}`);
    if (!first) halves.set(`${campaignId} ${from.id}`, { side: search.side, end: to });
    else
      found.set(from.id, {
        saddleId: from.id,
        energy: from.energy,
        ends: [first.end.id, to.id],
        barriers: [from.energy - first.end.energy, from.energy - to.energy],
        ...{ campaignId, firstSide: first.side },
      });
  }
  return [...found.values()];
}
