import { Readable } from 'node:stream';
import type { CampaignInput, Extension } from '../../input/campaign-schema.ts';
import type { DeepenOptions } from '../../input/plan-deepening.ts';
import type { FollowOptions } from '../../input/plan-following.ts';
import type { ConnectOptions, SaddleOptions } from '../../input/plan-search.ts';
import type { StudyOptions } from '../../input/plan-study.ts';
import type { Campaign, Comparison, Neighbour, ProblemEntry, Run, State } from '../../model/catalog.ts';
import type { Continuation } from '../../model/continuation.ts';
import type { Coverage, PhaseDiagram, StudyRow, Verification } from '../../model/findings.ts';
import type { HistoryPoint } from '../../model/outcomes.ts';
import type { NamedField } from '../../model/problem.ts';
import type { Edge, SupportedRoute, Transition, TransitionPath } from '../../model/transitions.ts';
import type { Worker } from '../../model/worker.ts';
import type { Page, PageRequest } from '../../wire/pages.ts';
import type {
  CampaignFilter,
  CampaignUpdate,
  Catalog,
  FigureOptions,
  GraphFilter,
  ImportOptions,
  LaunchOptions,
  NearestOptions,
  Restored,
  RunFilter,
  StateFilter,
} from '../../wire/service.ts';
import { asBytes, asMessages, chunksOf, joinChunks } from './field-chunks.ts';
import { messagesOf } from './own-start-messages.ts';
import { type ClientOptions, Transport } from './transport.ts';

function withChunks<Request extends object>(request: Request, field: NamedField): Request[] {
  return Array.from(chunksOf(field), (chunk) => ({ ...request, chunk }));
}

/** A coordinator, over gRPC. Failed calls throw the error classes that this package exports. */
export class RitzscapeClient implements Catalog {
  private readonly transport: Transport;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
  }

  async launch(spec: CampaignInput, { key, ownStarts = [] }: LaunchOptions = {}): Promise<Campaign> {
    if (ownStarts.length > 0)
      return (await this.transport.upload('launchWithStarts', [{ spec, key }, ...messagesOf(ownStarts)]))
        .campaign as Campaign;
    return (await this.transport.call('launchCampaign', { spec, key })).campaign as Campaign;
  }

  watch(id: string, signal?: AbortSignal): AsyncIterable<CampaignUpdate> {
    return this.transport.stream('watchCampaign', { id }, signal) as AsyncIterable<CampaignUpdate>;
  }

  async cancel(id: string): Promise<Campaign> {
    return (await this.transport.call('cancelCampaign', { id })).campaign as Campaign;
  }

  async resume(id: string): Promise<Campaign> {
    return (await this.transport.call('resumeCampaign', { id })).campaign as Campaign;
  }

  async retry(id: string): Promise<Campaign> {
    return (await this.transport.call('retryCampaign', { id })).campaign as Campaign;
  }

  delete(id: string): Promise<{ deletedStates: number }> {
    return this.transport.call('deleteCampaign', { id });
  }

  async problems(page: PageRequest = {}): Promise<Page<ProblemEntry>> {
    const { problems, nextPageToken } = await this.transport.call('listProblems', page);
    return { items: problems as ProblemEntry[], nextPageToken };
  }

  async problem(id: string): Promise<ProblemEntry> {
    return (await this.transport.call('getProblem', { id })).problem as ProblemEntry;
  }

  async campaigns(filter: CampaignFilter = {}): Promise<Page<Campaign>> {
    const { campaigns, nextPageToken } = await this.transport.call('listCampaigns', filter);
    return { items: campaigns as Campaign[], nextPageToken };
  }

  async campaign(id: string): Promise<Campaign> {
    return (await this.transport.call('getCampaign', { id })).campaign as Campaign;
  }

  async runs(filter: RunFilter = {}): Promise<Page<Run>> {
    const { runs, nextPageToken } = await this.transport.call('listRuns', filter);
    return { items: runs as Run[], nextPageToken };
  }

  async run(id: string): Promise<Run & { history: HistoryPoint[] }> {
    const { run, history } = await this.transport.call('getRun', { id });
    return { ...(run as Run), history: history as HistoryPoint[] };
  }

  async states(filter: StateFilter = {}): Promise<Page<State>> {
    const { states, nextPageToken } = await this.transport.call('listStates', filter);
    return { items: states as State[], nextPageToken };
  }

  async state(id: string): Promise<State> {
    return (await this.transport.call('getState', { id })).state as State;
  }

  async workers(page: PageRequest = {}): Promise<Page<Worker>> {
    const { workers, nextPageToken } = await this.transport.call('listWorkers', page);
    return { items: workers, nextPageToken };
  }

  async worker(id: string): Promise<Worker> {
    return (await this.transport.call('getWorker', { id })).worker as Worker;
  }

  async field(stateId: string, shape: number[] = [], signal?: AbortSignal, name?: string): Promise<NamedField> {
    const joined = joinChunks(this.transport.stream('streamField', { stateId, shape, name }, signal));
    return (await joined.finally(() => signal?.throwIfAborted())).field;
  }

  async runField(id: string, stage: string): Promise<NamedField> {
    return (await joinChunks(this.transport.stream('streamRunField', { id, stage }))).field;
  }

  async figure(id: string, options: FigureOptions = {}): Promise<Uint8Array> {
    return (await this.transport.call('getFigure', { id, ...options })).contents;
  }

  async evaluate(id: string, points: number[], signal?: AbortSignal, name?: string): Promise<number[]> {
    return (await this.transport.call('evaluate', { id, points, name }, signal)).values;
  }

  async nearest(field: NamedField, options: NearestOptions = {}, signal?: AbortSignal): Promise<Neighbour[]> {
    return (await this.transport.upload('findNearestStates', withChunks(options, field), signal))
      .neighbours as Neighbour[];
  }

  async extend(id: string, extension: Extension = {}): Promise<Campaign> {
    return (await this.transport.call('extendCampaign', { id, ...extension })).campaign as Campaign;
  }

  async deepen(id: string, options: DeepenOptions = {}): Promise<Campaign> {
    return (await this.transport.call('deepenCampaign', { id, ...options })).campaign as Campaign;
  }

  async import(field: NamedField, options: ImportOptions): Promise<Campaign> {
    const { epsilon, mass: given, name, ...rest } = options;
    const [mass, spec] = typeof given === 'string' ? [undefined, { ...rest, mass: given }] : [given, rest];
    return (await this.transport.upload('importField', withChunks({ epsilon, mass, name, spec }, field)))
      .campaign as Campaign;
  }

  async coverage(campaignId: string): Promise<Coverage[]> {
    return Readable.from(this.transport.stream('getCoverage', { campaignId }))
      .map(({ coverage }) => coverage)
      .toArray();
  }

  async phaseDiagrams(campaignId: string): Promise<PhaseDiagram[]> {
    return Readable.from(this.transport.stream('getPhaseDiagrams', { campaignId }))
      .map(({ diagram }) => diagram)
      .toArray();
  }

  async connect(id: string, options: ConnectOptions = {}): Promise<Campaign> {
    return (await this.transport.call('connectMinimizers', { id, ...options })).campaign as Campaign;
  }

  async saddles(id: string, options: SaddleOptions = {}): Promise<Campaign> {
    return (await this.transport.call('findSaddles', { id, ...options })).campaign as Campaign;
  }

  async follow(id: string, options: FollowOptions): Promise<Campaign> {
    return (await this.transport.call('followState', { id, ...options })).campaign as Campaign;
  }

  async continuation(campaignId: string): Promise<Continuation> {
    const [{ branch, events, ends }, ...switched] = await Readable.from(
      this.transport.stream('getContinuation', { campaignId }),
    )
      .map(({ curve }) => curve)
      .toArray();
    return { branch, events, ends, switched };
  }

  async transitions(filter: GraphFilter = {}): Promise<Transition[]> {
    return Readable.from(this.transport.stream('getTransitions', filter))
      .flatMap(({ transitions }) => transitions)
      .toArray();
  }

  async edges(filter: GraphFilter = {}): Promise<Edge[]> {
    return Readable.from(this.transport.stream('getEdges', filter))
      .flatMap(({ edges }) => edges)
      .toArray();
  }

  route(fromId: string, toId: string): Promise<SupportedRoute> {
    return this.transport.call('getRoute', { fromId, toId });
  }

  async transitionPath(saddleId: string): Promise<TransitionPath> {
    return (await this.transport.call('getTransitionPath', { saddleId })).path as TransitionPath;
  }

  async transitionFrame(saddleId: string, frame: number, name?: string): Promise<NamedField> {
    return (await joinChunks(this.transport.stream('streamTransitionFrame', { saddleId, frame, name }))).field;
  }

  async compare(firstId: string, secondId: string): Promise<Comparison> {
    return (await this.transport.call('compareStates', { firstId, secondId })) as Comparison;
  }

  verify(id: string, signal?: AbortSignal): Promise<Verification> {
    return this.transport.call('verifyState', { id }, signal);
  }

  study(id: string, { grids = [] }: StudyOptions = {}, signal?: AbortSignal): AsyncIterable<StudyRow> {
    return this.transport.stream('studyConvergence', { id, grids }, signal) as AsyncIterable<StudyRow>;
  }

  dump(): AsyncIterable<Uint8Array> {
    return asBytes(this.transport.stream('dumpCatalog', {}));
  }

  restore(archive: AsyncIterable<Uint8Array>): Promise<Restored> {
    return this.transport.upload('restoreCatalog', asMessages(archive));
  }

  close(): void {
    this.transport.close();
  }
}
