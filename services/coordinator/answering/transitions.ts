import { readPathSearches } from '../../../db/operations/keep-searches.ts';
import { type ProvenTransition, readEdges, readTransitions } from '../../../db/operations/read-edges.ts';
import { expectedGridError } from '../../energy/grid-error.ts';
import { wantedAccuracy } from '../../functional/grid.ts';
import { checkEnds } from '../../input/plan-from-states.ts';
import { limitsOf } from '../../landscape/descent/limits.ts';
import type { State } from '../../model/catalog.ts';
import { ConflictError, InputError, NotFoundError } from '../../model/errors.ts';
import { basinsBelow, crossesTop, lowestRoute } from '../../model/graph.ts';
import type { Field } from '../../model/problem.ts';
import { boxOf } from '../../model/problem-json.ts';
import type { Edge, SupportedRoute, Transition, TransitionPath } from '../../model/transitions.ts';
import type { GraphFilter } from '../../wire/service.ts';
import type { FieldReader } from './field-reader.ts';
import type { Reader } from './reader.ts';
import { recentAnswers } from './recent.ts';

/** As a share of the barrier: how far a path that is followed again may end from the stored energy of its end. */
const END_SLACK = 0.01;

type Tracing = { path: TransitionPath; fields: Field[] };

function published({ saddleId, energy, ends, barriers }: Transition): Transition {
  return { saddleId, energy, ends, barriers };
}

/** The graph of saddles. Paths are not stored: each is followed again when it is asked for, and kept for a while. */
export class Transitions {
  private readonly tracings = recentAnswers<Tracing>({
    maxSize: 256 * 2 ** 20,
    sizeCalculation: ({ fields }) => fields.length * fields[0].values.byteLength,
  });

  constructor(
    private readonly reader: Reader,
    private readonly fields: FieldReader,
  ) {}

  async list(filter: GraphFilter = {}): Promise<Transition[]> {
    await this.reader.checkIds(filter);
    return (await readTransitions(this.reader.queries, filter)).map(published);
  }

  async edges(filter: GraphFilter = {}): Promise<Edge[]> {
    await this.reader.checkIds(filter);
    return readEdges(this.reader.queries, filter);
  }

  async route(fromId: string, toId: string): Promise<SupportedRoute> {
    const [from, to] = [await this.reader.state(fromId), await this.reader.state(toId)];
    checkEnds(from, to);
    const transitions = await this.list({ problemId: from.problemId });
    const route = lowestRoute(transitions, fromId, toId);
    if (!route)
      throw new NotFoundError(
        `No known transitions lead from ${fromId} to ${toId}. Run "ritzscape connect ${fromId} ${toId}", or if you have, run it with more --patience or another --seed.`,
      );
    const [top] = route.transitions.toSorted((a, b) => b.energy - a.energy);
    if (!top) return { ...route, searches: 0, hits: 0 };
    const basins = basinsBelow(transitions, top.energy);
    const across = (await readPathSearches(this.reader.queries, from.problemId)).filter(
      ({ sourceStateId, search, stateId }) =>
        stateId === top.saddleId ||
        (search.kind === 'between' &&
          search.top === 0 &&
          crossesTop(basins, [fromId, toId], [String(sourceStateId), search.targetStateId])),
    );
    return { ...route, searches: across.length, hits: across.filter(({ stateId }) => stateId === top.saddleId).length };
  }

  async path(saddleId: string): Promise<TransitionPath> {
    return (await this.tracing(saddleId)).path;
  }

  async frame(saddleId: string, frame: number): Promise<Field> {
    const { fields } = await this.tracing(saddleId);
    if (!fields[frame]) throw new InputError(`frame must be a whole number from 0 to ${fields.length - 1}.`);
    return fields[frame];
  }

  private async tracing(saddleId: string): Promise<Tracing> {
    const saddle = await this.reader.state(saddleId);
    const [proven] = await readTransitions(this.reader.queries, { problemId: saddle.problemId }, saddleId);
    if (!proven)
      throw new ConflictError(
        `State ${saddleId} is no transition state whose sides have been followed. "ritzscape connect" finds those.`,
      );
    const key = `${proven.campaignId}/${saddleId}/${saddle.earlier?.length}/${proven.barriers}`;
    return this.tracings(key, () => this.trace(saddle, proven));
  }

  private async trace(saddle: State, proven: ProvenTransition): Promise<Tracing> {
    const [{ id }, problem] = [saddle, boxOf(saddle)];
    const { settings } = await this.reader.campaign(proven.campaignId);
    const [field, limits] = [await this.fields.field(id), limitsOf({ problem, settings })];
    const states = [saddle, ...(await Promise.all(proven.ends.map((end) => this.reader.state(end))))];
    const gridError = Math.max(wantedAccuracy(problem), ...states.map(({ grid }) => expectedGridError(problem, grid)));
    const slack = 4 * gridError * Math.abs(proven.energy);
    // A saddle that has improved may lie another way round than when its sides were numbered.
    for (const side of saddle.earlier ? [proven.firstSide, 1 - proven.firstSide] : [proven.firstSide]) {
      const { fields, ...traced } = await this.fields.analyst.run('tracePath', [problem, field, side, limits]);
      const drops = [traced.points[0], traced.points[traced.points.length - 1]].map(
        ({ energy }) => proven.energy - energy,
      );
      if (drops.every((drop, end) => Math.abs(drop - proven.barriers[end]) <= END_SLACK * proven.barriers[end] + slack))
        return { path: { ...published(proven), ...traced, grid: fields[0].shape }, fields };
    }
    throw new ConflictError(
      `The way down from ${id} forks, and here it takes another branch than the stored one, so its path cannot be shown.`,
    );
  }
}
