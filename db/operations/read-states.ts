import { and, asc, eq, inArray, isNotNull, sql } from 'drizzle-orm';
import { isCoarse } from '../../services/functional/rigour.ts';
import { namedExtents } from '../../services/functional/variables.ts';
import { volumeOf } from '../../services/functional/volume.ts';
import type { State } from '../../services/model/catalog.ts';
import { defectsOf } from '../../services/model/defects.ts';
import type { Certificate, Summary } from '../../services/model/outcomes.ts';
import type { Field, Problem } from '../../services/model/problem.ts';
import { problemFrom } from '../../services/model/problem-json.ts';
import type { EarlierRevision } from '../../services/model/revision.ts';
import { withRingLimits } from '../../services/model/ring-limits.ts';
import { stateName } from '../../services/model/shape-names.ts';
import { type Page, positionAfter, readPage } from '../../services/wire/pages.ts';
import type { StateFilter } from '../../services/wire/service.ts';
import type { Queries } from '../database.ts';
import { campaignStates, problems, stateFields, states } from '../schema.ts';
import { unpackField } from '../stored-field.ts';

export interface CatalogEntry {
  id: string;
  shape: string;
  variant: number;
  summary: Summary;
  certificate: Certificate;
  foundBy: string;
  earlier: EarlierRevision[] | null;
}

/** Lowest energy first. */
export function readStates(queries: Queries, filter: StateFilter & { ids?: string[] }): Promise<Page<State>> {
  const after = positionAfter(filter);
  const counts = queries
    .select({
      hits: sql<number | null>`sum(${campaignStates.hits})::int`.as('hits'),
      guidedHits: sql<number | null>`sum(${campaignStates.guidedHits})::int`.as('guided_hits'),
      visits: sql<number | null>`sum(${campaignStates.visits})::int`.as('visits'),
    })
    .from(campaignStates)
    .where(
      and(
        eq(campaignStates.stateId, states.id),
        filter.campaignId ? eq(campaignStates.campaignId, filter.campaignId) : undefined,
      ),
    )
    .as('counts');
  const read = async (limit: number): Promise<State[]> => {
    const rows = await queries
      .select({
        state: states,
        problem: problems.definition,
        hits: counts.hits,
        guidedHits: counts.guidedHits,
        visits: counts.visits,
      })
      .from(states)
      .innerJoin(problems, eq(problems.id, states.problemId))
      .crossJoinLateral(counts)
      .where(
        and(
          filter.ids && inArray(states.id, filter.ids),
          filter.campaignId ? sql`${counts.hits} is not null` : undefined,
          filter.problemId ? eq(states.problemId, filter.problemId) : undefined,
          filter.morphology ? eq(states.morphology, filter.morphology) : undefined,
          filter.stability ? eq(states.stability, filter.stability) : undefined,
          after && sql`(${states.energy}, ${states.id}) > (${after[0]}::float8, ${after[1]})`,
        ),
      )
      .orderBy(asc(states.energy), asc(states.id))
      .limit(limit);
    // One object for each problem, since what is worked out from it is cached by identity.
    const problemsById = new Map<string, Problem>();
    return rows.map(({ state, problem, hits, guidedHits, visits }) => {
      const { id, problemId, energy, morphology, certificate, foundBy, earlier } = state;
      const own = problemsById.get(problemId) ?? problemFrom(problem);
      problemsById.set(problemId, own);
      const name = stateName(state.shape as string, state.variant as number);
      const { residual, grid, topology, crystal, relaxed, through, pattern, energyBound, contactAngle } = state.summary;
      const { energyError = energyBound } = state.summary;
      const defects = defectsOf(state.summary);
      return {
        ...{ id, name, problemId, problem: relaxed ? { ...problem, lengths: relaxed.lengths } : problem },
        ...{
          energy,
          energyDensity: energy / volumeOf(own),
          fields: namedExtents(own, state.summary.extents),
          ...(energyError !== undefined && { energyError }),
          ...(contactAngle !== undefined && { contactAngle }),
          ...(topology.varies && { activeAxes: topology.varies.length }),
          ...(through && { through }),
          ...(crystal && withRingLimits(crystal)),
          ...(relaxed && { stress: relaxed.stress }),
          residual,
          grid,
          ...(isCoarse(own, state.summary) && { isCoarse: true }),
          ...(earlier && { earlier: earlier.map(({ alignment: _, ...figures }) => figures) }),
        },
        ...{
          hits: hits ?? 0,
          guidedHits: guidedHits ?? 0,
          visits: visits ?? 0,
          morphology,
          ...certificate,
          topology,
          ...(defects !== undefined && { defects }),
          ...(pattern && { pattern }),
          foundBy,
        },
        createdAt: state.createdAt.toISOString(),
      };
    });
  };
  return readPage(filter, read, ({ energy, id }) => [energy, id]);
}

/** Of the states that a campaign has reached. */
export async function readStateIds(queries: Queries, campaignId: string): Promise<string[]> {
  // As one text, since a row for each costs far more to carry.
  const [{ ids }] = await queries
    .select({ ids: sql<string | null>`string_agg(${campaignStates.stateId}, ' ')` })
    .from(campaignStates)
    .where(eq(campaignStates.campaignId, campaignId));
  return ids?.split(' ') ?? [];
}

/** A problem's states in order of discovery, or one of them. */
export function readEntries(queries: Queries, problemId: string, stateId?: string): Promise<CatalogEntry[]> {
  return queries
    .select({
      id: states.id,
      shape: sql<string>`${states.shape}`,
      variant: sql<number>`${states.variant}`,
      summary: states.summary,
      certificate: states.certificate,
      foundBy: states.foundBy,
      earlier: states.earlier,
    })
    .from(states)
    .where(and(eq(states.problemId, problemId), stateId ? eq(states.id, stateId) : undefined))
    .orderBy(asc(states.serial));
}

/** Of those states that have improved. */
export async function readEarlierRevisions(queries: Queries, ids: string[]): Promise<Map<string, EarlierRevision[]>> {
  if (ids.length === 0) return new Map();
  const rows = await queries
    .select({ id: states.id, earlier: states.earlier })
    .from(states)
    .where(and(inArray(states.id, ids), isNotNull(states.earlier)));
  return new Map(rows.map(({ id, earlier }) => [id, earlier ?? []]));
}

export async function readStateField(queries: Queries, stateId: string): Promise<Field | undefined> {
  const [row] = await queries
    .select({ field: stateFields.field })
    .from(stateFields)
    .where(eq(stateFields.stateId, stateId));
  return row && unpackField(queries, row.field);
}
