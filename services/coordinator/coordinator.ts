import { createHash, randomUUID } from 'node:crypto';
import { dumpArchive } from '../../db/archive-dump.ts';
import type { Database } from '../../db/database.ts';
import { labelled } from '../functional/named-fields.ts';
import { planFollowing } from '../input/plan-following.ts';
import { planPair, planProblemSearch } from '../input/plan-from-states.ts';
import { connectGoal, saddlesGoal } from '../input/plan-search.ts';
import { workedOut } from '../landscape/worked-out.ts';
import { InputError } from '../model/errors.ts';
import { type Log, SILENT_LOG } from '../model/log.ts';
import { boxOf, problemFrom } from '../model/problem-json.ts';
import type { JobQueue } from '../queue/queue.ts';
import { collect } from '../wire/pages.ts';
import type { Catalog } from '../wire/service.ts';
import { Boundaries } from './answering/boundaries.ts';
import { continuationOf } from './answering/continuations.ts';
import { FieldReader } from './answering/field-reader.ts';
import { figureOf } from './answering/figures.ts';
import { Findings } from './answering/findings.ts';
import { campaignsWithLowest, withLowest } from './answering/lowest.ts';
import { Reader } from './answering/reader.ts';
import { StatePictures } from './answering/state-pictures.ts';
import { studyConvergence } from './answering/study.ts';
import { Transitions } from './answering/transitions.ts';
import { RUN_STAGES, Views } from './answering/views.ts';
import { watchCampaign } from './answering/watch.ts';
import { DatabaseProbe } from './database-probe.ts';
import { measureOlderFields } from './older-extents.ts';
import { readOlderPatterns } from './older-patterns.ts';
import { Campaigns } from './running/campaigns.ts';
import { Scheduler } from './running/scheduler.ts';

export { isPassingFailure } from '../../db/database.ts';

export interface CoordinatorOptions {
  log?: Log;
  /** Take up every campaign that is still running, as a server does. */
  resumesAll?: boolean;
}

/** Joins what runs campaigns to what answers questions, as one `Catalog`. It is the only writer of the database. */
export class Coordinator implements Catalog {
  readonly reader: Reader;
  readonly views: Views;
  readonly pictures: StatePictures;
  readonly fields: FieldReader;
  private readonly findings: Findings;
  private readonly graph: Transitions;
  private readonly running: Campaigns;
  private readonly probe: DatabaseProbe;
  private readonly startId = randomUUID();

  private constructor(
    private readonly database: Database,
    readonly queue: JobQueue,
    readonly scheduler: Scheduler,
    private readonly log: Log,
  ) {
    this.reader = new Reader(database.queries, queue, scheduler.active);
    this.fields = new FieldReader(this.reader);
    this.views = new Views(this.reader, this.fields);
    this.pictures = new StatePictures(database, this.reader, this.fields, log);
    this.findings = new Findings(
      this.reader,
      this.fields,
      this.views,
      new Boundaries(database, this.reader, this.fields, log),
    );
    this.graph = new Transitions(this.reader, this.fields);
    this.running = new Campaigns(database, queue, scheduler, this.campaign);
    this.probe = new DatabaseProbe(database.queries);
  }

  /** Takes over the database and the queue, and closes them with itself. */
  static async start(database: Database, queue: JobQueue, options: CoordinatorOptions = {}): Promise<Coordinator> {
    const log = options.log ?? SILENT_LOG;
    const scheduler = new Scheduler(database, queue, log);
    const coordinator = new Coordinator(database, queue, scheduler, log);
    try {
      await coordinator.running.recover();
      await coordinator.completeOlderStates();
      const running = options.resumesAll
        ? await collect((page) => coordinator.reader.campaigns({ ...page, status: 'running' }))
        : [];
      for (const { id } of running.reverse()) await coordinator.running.activate(id);
      await scheduler.start();
    } catch (error) {
      await coordinator.close();
      throw error;
    }
    return coordinator;
  }

  readonly launch: Catalog['launch'] = (...given) => this.running.launch(...given);
  readonly import: Catalog['import'] = (...given) => this.running.import(...given);
  readonly extend: Catalog['extend'] = (...given) => this.running.extend(...given);
  readonly deepen: Catalog['deepen'] = (...given) => this.running.deepen(...given);
  readonly cancel: Catalog['cancel'] = (...given) => this.running.cancel(...given);
  readonly resume: Catalog['resume'] = (...given) => this.running.resume(...given);
  readonly retry: Catalog['retry'] = (...given) => this.running.retry(...given);
  readonly connect: Catalog['connect'] = async (id, options = {}) => {
    const [goal, { toId, seed }] = [connectGoal(options), options];
    if (toId !== undefined)
      return this.running.setOut(planPair(await this.state(id), await this.state(toId), goal, seed));
    if (id.startsWith('s-'))
      throw new InputError(`${id} is one state. Give a second to join it to, or a campaign or a problem.`);
    if (id.startsWith('p-')) return this.running.setOut(planProblemSearch(await this.problem(id), goal, seed));
    return this.running.search(id, goal, seed);
  };
  readonly follow: Catalog['follow'] = async (id, options) =>
    id.startsWith('c-')
      ? this.running.followFurther(id, options)
      : this.running.setOut(planFollowing(await this.state(id), options));
  readonly saddles: Catalog['saddles'] = async (id, options) =>
    this.running.search(id, saddlesGoal(options), options?.seed);
  readonly delete: Catalog['delete'] = (...given) => this.running.delete(...given);
  readonly restore: Catalog['restore'] = async (archive) => {
    const restored = await this.running.restore(archive);
    await this.completeOlderStates();
    this.scheduler.forgetStates();
    return restored;
  };

  readonly problems: Catalog['problems'] = (...given) => this.reader.problems(...given);
  readonly problem: Catalog['problem'] = async (id) => {
    const entry = await this.reader.problem(id);
    return { ...entry, ...workedOut(problemFrom(entry.problem)) };
  };
  readonly campaigns: Catalog['campaigns'] = (filter) => campaignsWithLowest(this.reader, filter);
  readonly campaign: Catalog['campaign'] = async (id) =>
    withLowest(this.reader.queries, await this.reader.campaign(id));
  readonly runs: Catalog['runs'] = (...given) => this.reader.runs(...given);
  readonly run: Catalog['run'] = (...given) => this.fields.trainings.runWithHistory(...given);
  readonly states: Catalog['states'] = (...given) => this.reader.states(...given);
  readonly state: Catalog['state'] = (...given) => this.reader.state(...given);
  readonly workers: Catalog['workers'] = (...given) => this.reader.workers(...given);
  readonly worker: Catalog['worker'] = (...given) => this.reader.worker(...given);

  readonly field: Catalog['field'] = (...given) => this.fields.named(...given);
  readonly runField: Catalog['runField'] = async (id, asked) => {
    const stage = RUN_STAGES.find((each) => each === asked);
    if (!stage) throw new InputError(`stage must be one of ${RUN_STAGES.join(', ')}.`);
    const { problem } = await this.reader.problem((await this.reader.run(id)).problemId);
    return labelled(problemFrom(problem), await this.views.runField(id, stage, Number.POSITIVE_INFINITY));
  };
  readonly figure: Catalog['figure'] = (...given) => figureOf(this, ...given);
  readonly evaluate: Catalog['evaluate'] = (...given) => this.fields.evaluate(...given);
  readonly nearest: Catalog['nearest'] = (...given) => this.fields.nearest(...given);

  readonly coverage: Catalog['coverage'] = (...given) => this.findings.coverage(...given);
  readonly phaseDiagrams: Catalog['phaseDiagrams'] = (...given) => this.findings.phaseDiagrams(...given);
  readonly continuation: Catalog['continuation'] = async (id) =>
    continuationOf(this.reader.queries, await this.reader.campaign(id));
  readonly transitions: Catalog['transitions'] = (...given) => this.graph.list(...given);
  readonly edges: Catalog['edges'] = (...given) => this.graph.edges(...given);
  readonly route: Catalog['route'] = (...given) => this.graph.route(...given);
  readonly transitionPath: Catalog['transitionPath'] = (...given) => this.graph.path(...given);
  readonly transitionFrame: Catalog['transitionFrame'] = async (saddleId, frame, name) =>
    labelled(boxOf(await this.state(saddleId)), await this.graph.frame(saddleId, frame), name);
  readonly compare: Catalog['compare'] = (...given) => this.findings.compare(...given);
  readonly verify: Catalog['verify'] = (...given) => this.findings.verify(...given);
  readonly study: Catalog['study'] = (...given) => studyConvergence(this, ...given);

  readonly watch: Catalog['watch'] = (id, signal) => watchCampaign(this.reader, this.scheduler, id, signal);
  readonly dump: Catalog['dump'] = () => dumpArchive(this.database);

  /** It changes whenever a campaign starts, rests or goes. */
  get edition(): string {
    return createHash('sha256')
      .update(`${this.startId} ${this.running.changeCount} ${[...this.scheduler.active.keys()]}`)
      .digest('hex')
      .slice(0, 16);
  }

  /** Whether the database and the queue both answer. */
  async isReady(): Promise<boolean> {
    return (await this.probe.answers()) && this.queue.isConnected();
  }

  /** Why it can make no progress, if a restart would mend that. An outage of Postgres or NATS is no such reason. */
  whyStuck(): string | undefined {
    return this.database.whyStuck?.() ?? this.queue.whyStuck?.() ?? this.scheduler.whyStuck();
  }

  async close(): Promise<void> {
    await Promise.all([this.scheduler.stop(), this.fields.analyst.close()]);
    if (this.running.hasWorked) await this.database.tidy();
    await this.database.close();
  }

  private async completeOlderStates(): Promise<void> {
    await readOlderPatterns(this.database, this.fields.analyst, this.log);
    await measureOlderFields(this.database, this.log);
  }
}
