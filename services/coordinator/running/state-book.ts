import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { Piscina } from 'piscina';
import type { Queries } from '../../../db/database.ts';
import { type NewState, stateIdOf } from '../../../db/operations/admit-states.ts';
import { readProblems } from '../../../db/operations/read-problems.ts';
import { readEntries, readStateField } from '../../../db/operations/read-states.ts';
import { shapeNameOf } from '../../functional/describe.ts';
import { type Comparison, findMatch, type Verdict } from '../../landscape/identity/find-match.ts';
import { type Candidate, knownStateOf, StateIndex } from '../../landscape/identity/state-index.ts';
import type { Landing } from '../../model/outcomes.ts';
import { packageRoot } from '../../model/package.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { problemFrom } from '../../model/problem-json.ts';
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

/** The states of the problems that are being worked on. It has the last word on what is new. */
export class StateBook implements StateSource {
  edition: string = randomBytes(4).toString('hex');
  /** Founded, but not written yet. */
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

  async fieldOf(stateId: string): Promise<Field | undefined> {
    return (
      this.unwritten.get(stateId)?.field ?? this.recentFields.get(stateId) ?? readStateField(this.queries, stateId)
    );
  }

  /** The first of the candidates that the field is. */
  match({ name }: Regime, problem: Problem, field: Field, candidates: Candidate[]): ReturnType<typeof findMatch> {
    const compare = (comparison: Comparison): Promise<Verdict> => this.thread.run([name, comparison]);
    return findMatch({ problem, field, candidates, edition: this.edition }, compare, (id) => this.fieldOf(id));
  }

  /** Enters a new state, and returns its id. */
  async found(problemId: string, landing: Required<Landing>, foundBy: string): Promise<string> {
    const { index, variants } = (await this.chapterOf(problemId)) as Chapter;
    const { summary, certificate } = landing;
    const id = stateIdOf(
      problemId,
      index.problem,
      summary,
      (each) => this.takenIds.has(each) || index.get(each) !== undefined,
    );
    const shape = shapeNameOf(index.problem, summary);
    const variant = (variants.get(shape) ?? 0) + 1;
    variants.set(shape, variant);
    index.add(knownStateOf(id, summary, certificate));
    this.unwritten.set(id, { ...landing, id, problemId, shape, variant, foundBy });
    return id;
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
    this.edition = randomBytes(4).toString('hex');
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
    for (const { id, summary, certificate, shape, variant } of await readEntries(this.queries, problemId)) {
      chapter.index.add(knownStateOf(id, summary, certificate));
      chapter.variants.set(shape, Math.max(variant, chapter.variants.get(shape) ?? 0));
    }
    return { ...chapter, stored: chapter.index.states.length };
  }
}
