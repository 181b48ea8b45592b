import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { Piscina } from 'piscina';
import type { Queries } from '../../../db/database.ts';
import { type NewState, stateIdOf } from '../../../db/operations/admit-states.ts';
import { OutOfStepError } from '../../../db/operations/advance-runs.ts';
import { readProblems } from '../../../db/operations/read-problems.ts';
import { type CatalogEntry, readEntries, readStateField } from '../../../db/operations/read-states.ts';
import { extentsIn } from '../../field/extents.ts';
import { inverted } from '../../field/symmetry.ts';
import { shapeNameOf } from '../../functional/describe.ts';
import { type Comparison, findMatch, type Verdict } from '../../landscape/identity/find-match.ts';
import { type Candidate, knownStateOf, StateIndex } from '../../landscape/identity/state-index.ts';
import type { Alignment, Landing } from '../../model/outcomes.ts';
import { packageRoot } from '../../model/package.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { parseRevisionName, revisionName } from '../../model/revision.ts';
import type { Bookmark, StatePage, StateSource } from '../../model/trail.ts';
import type { Regime } from '../../regimes/regime.ts';

/** Small enough for one NATS message. */
const PAGE_SIZE = 500;

interface Chapter {
  index: StateIndex;
  /** For each shape, the highest number in its states' names. */
  variants: Map<string, number>;
  /** How many of its states are in the database. Workers hear of no others. */
  stored: number;
}

function nextVariant({ variants }: Chapter, shape: string): number {
  const variant = (variants.get(shape) ?? 0) + 1;
  variants.set(shape, variant);
  return variant;
}

/** The states of the problems that are being worked on. It has the last word on what is new. */
export class StateBook implements StateSource {
  edition: string = randomBytes(4).toString('hex');
  /** Founded or improved, but not written yet. */
  readonly unwritten = new Map<string, NewState>();
  /** Ids that states of other problems turned out to have. */
  readonly takenIds = new Set<string>();
  private readonly chapters = new Map<string, Promise<Chapter | undefined>>();
  private readonly recentFields = new LRUCache<string, Field>({
    maxSize: 16 * 2 ** 20,
    sizeCalculation: ({ values }) => values.byteLength,
  });
  private readonly thread = new Piscina<[Regime['name'], Comparison], Verdict>({
    filename: join(packageRoot, 'dist/services/coordinator/running/matcher-thread.js'),
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: 60_000,
  });

  constructor(private readonly queries: Queries) {}

  async indexOf(problemId: string): Promise<StateIndex | undefined> {
    return (await this.chapterOf(problemId))?.index;
  }

  async statesAfter(problemId: string, bookmark: Bookmark): Promise<StatePage> {
    const chapter = await this.chapterOf(problemId);
    const from = chapter?.index.covered(bookmark) ?? 0;
    const to = Math.min(chapter?.stored ?? 0, from + PAGE_SIZE);
    return { from, states: chapter?.index.states.slice(from, to) ?? [], hasMore: to < (chapter?.stored ?? 0) };
  }

  /** Of the latest revision, whichever is named. A match with a retired one is refused later. */
  async fieldOf(name: string): Promise<Field | undefined> {
    const { stateId } = parseRevisionName(name);
    return (
      this.unwritten.get(stateId)?.field ?? this.recentFields.get(stateId) ?? readStateField(this.queries, stateId)
    );
  }

  /** The first of the candidates that the field is. */
  match({ name }: Regime, problem: Problem, field: Field, candidates: Candidate[]): ReturnType<typeof findMatch> {
    const compare = (comparison: Comparison): Promise<Verdict> => this.thread.run([name, comparison]);
    return findMatch({ problem, field, candidates, edition: this.edition }, compare, (id) => this.fieldOf(id));
  }

  /** Enters a landing that is none of its candidates: in place of a state that it outdoes, or as a new one. Returns its name. */
  async enter(regime: Regime, problemId: string, landing: Required<Landing>, runId: string): Promise<string> {
    const chapter = (await this.chapterOf(problemId)) as Chapter;
    const { index } = chapter;
    const shape = shapeNameOf(index.problem, landing.summary);
    const outdone = await this.outdoneBy(regime, index, landing);
    const entry = outdone
      ? await this.revised(chapter, problemId, outdone, shape, runId)
      : {
          id: stateIdOf(problemId, index.problem, landing.summary, (id) => this.takenIds.has(id) || index.has(id)),
          ...{ variant: nextVariant(chapter, shape), foundBy: runId, earlier: null },
        };
    const name = revisionName(entry.id, entry.earlier?.length ?? 0);
    index.add(knownStateOf(name, landing.summary, landing.certificate));
    // They are written in the index's order.
    this.unwritten.delete(entry.id);
    const summary = { ...landing.summary, extents: extentsIn(index.problem, landing.field) };
    this.unwritten.set(entry.id, { ...landing, summary, ...entry, problemId, shape });
    return name;
  }

  /** Makes workers drop their copies of the catalog. */
  renewEdition(): void {
    this.edition = randomBytes(4).toString('hex');
  }

  /** Call once every unwritten state has been committed. */
  async publish(): Promise<void> {
    const written = [...this.unwritten.values()];
    for (const { id, field } of written) this.recentFields.set(id, field);
    this.unwritten.clear();
    for (const problemId of new Set(written.map((state) => state.problemId))) {
      const chapter = await this.chapters.get(problemId);
      if (chapter) chapter.stored = chapter.index.states.length;
    }
  }

  /** Call when the database may hold other states than this does. */
  forget(): void {
    this.renewEdition();
    this.unwritten.clear();
    this.release();
  }

  /** Frees the memory. It is all read again when it is needed. */
  release(): void {
    this.chapters.clear();
    this.recentFields.clear();
  }

  close(): Promise<void> {
    return this.thread.destroy();
  }

  /** A coarse grid makes families of states that are none, so a state that lies near goes before any family. */
  private async outdoneBy(regime: Regime, index: StateIndex, landing: Required<Landing>): ReturnType<typeof findMatch> {
    const { field, summary, certificate } = landing;
    const outdone = index.outdoneBy(summary);
    const isKin = (id: string): boolean =>
      certificate.softModes > 0 && index.get(id)?.summary.signature === summary.signature;
    const families = outdone.filter(({ id, isFamily }) => isFamily || isKin(id));
    const among = (candidates: Candidate[], isFamily: boolean): ReturnType<typeof findMatch> =>
      this.match(
        regime,
        index.problem,
        field,
        candidates.map((each) => ({ ...each, isFamily })),
      );
    return (await among(outdone, false)) ?? among(families, true);
  }

  /** The match's alignment brings the state's old field onto its new one. */
  private async revised(
    chapter: Chapter,
    problemId: string,
    match: { id: string; alignment?: Alignment },
    shape: string,
    replacedBy: string,
  ): Promise<Pick<CatalogEntry, 'id' | 'variant' | 'foundBy' | 'earlier'>> {
    const { stateId: id } = parseRevisionName(match.id);
    const old = this.unwritten.get(id) ?? (await readEntries(this.queries, problemId, id))[0];
    if (!old) throw new OutOfStepError();
    const { grid, energy } = old.summary;
    const alignment = match.alignment && inverted(match.alignment);
    const revision = { grid, energy, stability: old.certificate.stability, replacedBy, alignment };
    const variant = old.shape === shape ? old.variant : nextVariant(chapter, shape);
    return { id, variant, foundBy: old.foundBy, earlier: [...(old.earlier ?? []), revision] };
  }

  private chapterOf(problemId: string): Promise<Chapter | undefined> {
    let chapter = this.chapters.get(problemId);
    if (!chapter) {
      chapter = this.read(problemId);
      this.chapters.set(problemId, chapter);
      const drop = (): unknown => this.chapters.get(problemId) === chapter && this.chapters.delete(problemId);
      chapter.then((read) => read ?? drop(), drop);
    }
    return chapter;
  }

  private async read(problemId: string): Promise<Chapter | undefined> {
    const [entry] = (await readProblems(this.queries, { id: problemId })).items;
    if (!entry) return undefined;
    const chapter = {
      index: new StateIndex(problemFrom(entry.problem)),
      variants: new Map<string, number>(),
      stored: 0,
    };
    for (const { id, summary, certificate, shape, variant, earlier } of await readEntries(this.queries, problemId)) {
      chapter.index.add(knownStateOf(revisionName(id, earlier?.length ?? 0), summary, certificate));
      chapter.variants.set(shape, Math.max(variant, chapter.variants.get(shape) ?? 0));
    }
    return { ...chapter, stored: chapter.index.states.length };
  }
}
