import { createHash } from 'node:crypto';
import type { Database } from '../../../db/database.ts';
import { keepBoundaries, readBoundaries } from '../../../db/operations/keep-boundaries.ts';
import type { Contender } from '../../landscape/crystal/boundary.ts';
import type { Campaign } from '../../model/catalog.ts';
import { describeGroup, PHASE_NAMES } from '../../model/describe-crystal.ts';
import { messageOf } from '../../model/errors.ts';
import { type Crossing, isOnLine, type PhaseDiagram } from '../../model/findings.ts';
import type { Log } from '../../model/log.ts';
import type { GalleryProblem, StateCard } from '../../model/overviews.ts';
import { type ProblemJson, problemFrom, valueIn } from '../../model/problem-json.ts';
import { minimizersOf } from '../../model/state-graph.ts';
import { axesOf, type Scope } from '../../model/sweep.ts';
import { relaxedCell } from '../../regimes/relaxed-cell.ts';
import type { FieldReader } from './field-reader.ts';
import type { Reader } from './reader.ts';

/** Raise this when the solver would give other crossings, so that kept ones are solved again. */
const SOLVER_VERSION = 5;
/** As many as the analyst has threads. More would queue there, ahead of pictures and other questions. */
const AT_ONCE = 2;

/** A stretch of a sweep's line across which the lowest state changes. */
interface Change {
  digest: string;
  parameter: string;
  between: number[];
  /** The lowest at its start, the lowest at its end, and then the others. */
  contenders: { name: string; stateId: string }[];
}

/** Of each named crystal, its stable state nearest to a point of the sweep. A window can be narrower than a step, with its crystal stable at neither end. */
function namedNear(point: Record<string, number>, scope: Scope, found: readonly GalleryProblem[]): StateCard[] {
  const distanceOf = (problem: ProblemJson): number =>
    axesOf(scope).reduce(
      (sum, { name, values }) =>
        sum +
        (((valueIn(problem, name) - point[name]) * values.length) / (values[values.length - 1] - values[0]) || 0) ** 2,
      0,
    );
  const cards = found.toSorted((a, b) => distanceOf(a.problem) - distanceOf(b.problem)).flatMap(minimizersOf);
  return PHASE_NAMES.flatMap((name) => cards.find(({ shape }) => shape === name) ?? []);
}

function changesOf(
  { parameter, others, lowest }: PhaseDiagram,
  scope: Scope,
  found: readonly GalleryProblem[],
): Change[] {
  return lowest.slice(1).flatMap((after, index) => {
    const before = lowest[index];
    if (before.name === after.name) return [];
    const between = [before.at, after.at];
    const cards = found
      .filter(({ problem }) => isOnLine(problem, others) && between.includes(valueIn(problem, parameter)))
      .sort((a, b) => valueIn(a.problem, parameter) - valueIn(b.problem, parameter))
      .flatMap((group) => relaxedCell.contenders(minimizersOf(group)));
    const middle = {
      ...Object.fromEntries(others.map(({ name, value }) => [name, value])),
      [parameter]: (before.at + after.at) / 2,
    };
    const distant = namedNear(middle, scope, found).filter(({ shape }) => !cards.some((card) => card.shape === shape));
    const rivals = [...cards, ...distant]
      .filter(({ id }) => id !== before.stateId && id !== after.stateId)
      .map(({ id, shape }) => ({ name: shape, stateId: id }));
    const contenders = [before, after, ...rivals].map(({ name, stateId }) => ({ name, stateId }));
    const digest = createHash('sha256')
      .update(JSON.stringify([SOLVER_VERSION, parameter, contenders]))
      .digest('hex');
    return [{ digest, parameter, between, contenders }];
  });
}

/** Solves each boundary between crystals once, and keeps it in the catalog. */
export class Boundaries {
  private readonly solving = new Map<string, Promise<Crossing[] | null>>();

  constructor(
    private readonly database: Database,
    private readonly reader: Reader,
    private readonly fields: FieldReader,
    private readonly log: Log,
  ) {}

  /** The diagrams, with solved crossings in place of interpolated ones. While a campaign runs, its contenders keep changing, so none is solved. */
  async within(
    campaign: Campaign,
    diagrams: PhaseDiagram[],
    found: readonly GalleryProblem[],
  ): Promise<PhaseDiagram[]> {
    const changes = diagrams.map((diagram) => changesOf(diagram, campaign.scope, found));
    const solved = await readBoundaries(this.database.queries, campaign.id);
    const owed = campaign.status === 'running' ? [] : changes.flat().filter(({ digest }) => !solved.has(digest));
    const solveOwed = async (): Promise<void> => {
      for (let change = owed.shift(); change; change = owed.shift())
        solved.set(change.digest, await this.once(campaign.id, change));
    };
    await Promise.all(Array.from({ length: AT_ONCE }, solveOwed));
    return diagrams.map((diagram, line) => ({
      ...diagram,
      crossings: changes[line].flatMap(
        ({ digest, between }) =>
          solved.get(digest) ?? diagram.crossings.filter((crossing) => crossing.between[0] === between[0]),
      ),
    }));
  }

  private once(campaignId: string, change: Change): Promise<Crossing[] | null> {
    const key = `${campaignId}/${change.digest}`;
    const solving = this.solving.get(key) ?? this.solve(campaignId, change).finally(() => this.solving.delete(key));
    this.solving.set(key, solving);
    return solving;
  }

  private async solve(
    campaignId: string,
    { digest, parameter, between, contenders: listed }: Change,
  ): Promise<Crossing[] | null> {
    const kept = (await readBoundaries(this.database.queries, campaignId)).get(digest);
    if (kept !== undefined) return kept;
    const contenders: Contender[] = [];
    const seen = new Set<string>();
    for (const { name, stateId } of listed) {
      const state = await this.reader.state(stateId);
      // A crystal that is known at both ends is followed from one.
      const kind = `${name} ${describeGroup(state)} ${state.topology.enclosed}`;
      if (contenders.length < 2 || !seen.has(kind))
        contenders.push({ name, problem: problemFrom(state.problem), field: await this.fields.field(stateId) });
      seen.add(kind);
    }
    const crossings = (await this.fields.analyst.run('solveBoundaries', [{ parameter, between, contenders }])) ?? null;
    await this.database
      .write((queries) => keepBoundaries(queries, campaignId, digest, crossings))
      .catch((error) => this.log.warn({ campaign: campaignId, reason: messageOf(error) }, 'could not keep a boundary'));
    return crossings;
  }
}
