import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import * as grpc from '@grpc/grpc-js';
import type { CampaignInput, Extension } from '../../input/campaign-schema.ts';
import type { ConnectOptions, SaddleOptions } from '../../input/plan-search.ts';
import type { Campaign, Comparison, Neighbour, ProblemEntry, Run, State, Worker } from '../../model/catalog.ts';
import { InputError } from '../../model/errors.ts';
import type { Coverage, PhaseDiagram, Verification } from '../../model/findings.ts';
import type { HistoryPoint } from '../../model/outcomes.ts';
import type { Field } from '../../model/problem.ts';
import type { Edge, Route, Transition, TransitionPath } from '../../model/transitions.ts';
import type { Page, PageRequest } from '../../wire/pages.ts';
import type {
  CampaignFilter,
  CampaignUpdate,
  Catalog,
  GraphFilter,
  ImportOptions,
  NearestOptions,
  Restored,
  RunFilter,
  StateFilter,
} from '../../wire/service.ts';
import { checkTokenText } from '../access.ts';
import { type MethodName, type RequestInit, type ResponseOf, SERVICE } from './definition.ts';
import { asBytes, asMessages, chunksOf, joinChunks } from './field-chunks.ts';
import { errorFor } from './status.ts';

export interface ClientOptions {
  /** HOST:PORT of a coordinator's gRPC service. */
  address: string;
  token?: string;
  /** True to trust the system's certificate authorities, or the PEM certificate to trust. */
  tls?: boolean | { ca: string | Buffer };
}

function withChunks<Request extends object>(request: Request, field: Field): Request[] {
  return Array.from(chunksOf(field), (chunk) => ({ ...request, chunk }));
}

/** A coordinator, over gRPC. Failed calls throw the error classes that this package exports. */
export class RitzscapeClient implements Catalog {
  private readonly channel: grpc.Client;
  private readonly metadata = new grpc.Metadata();

  constructor(private readonly options: ClientOptions) {
    const { address, token, tls } = options;
    if (!/^(\[[\da-f:]+\]|[\w.-]+):\d{1,5}$/i.test(address))
      throw new InputError('The server must be given as HOST:PORT, such as localhost:50051.');
    const credentials = tls
      ? grpc.credentials.createSsl(tls === true ? null : Buffer.from(tls.ca))
      : grpc.credentials.createInsecure();
    if (token) {
      checkTokenText(token);
      this.metadata.set('authorization', `Bearer ${token}`);
    }
    this.channel = new grpc.Client(address, credentials, {
      // A cluster's web proxy cannot reach a coordinator on loopback, and should not see the token.
      'grpc.enable_http_proxy': 0,
      'grpc.service_config_disable_resolution': 1,
      'grpc.max_reconnect_backoff_ms': 2000,
      'grpc.keepalive_time_ms': 30_000,
      // A coordinator answers no ping while its embedded database runs a long statement.
      'grpc.keepalive_timeout_ms': 150_000,
    });
  }

  async launch(spec: CampaignInput): Promise<Campaign> {
    return (await this.call('launchCampaign', { spec })).campaign as Campaign;
  }

  watch(id: string, signal?: AbortSignal): AsyncIterable<CampaignUpdate> {
    return this.stream('watchCampaign', { id }, signal) as AsyncIterable<CampaignUpdate>;
  }

  async cancel(id: string): Promise<Campaign> {
    return (await this.call('cancelCampaign', { id })).campaign as Campaign;
  }

  async resume(id: string): Promise<Campaign> {
    return (await this.call('resumeCampaign', { id })).campaign as Campaign;
  }

  async retry(id: string): Promise<Campaign> {
    return (await this.call('retryCampaign', { id })).campaign as Campaign;
  }

  delete(id: string): Promise<{ deletedStates: number }> {
    return this.call('deleteCampaign', { id });
  }

  async problems(page: PageRequest = {}): Promise<Page<ProblemEntry>> {
    const { problems, nextPageToken } = await this.call('listProblems', page);
    return { items: problems as ProblemEntry[], nextPageToken };
  }

  async problem(id: string): Promise<ProblemEntry> {
    return (await this.call('getProblem', { id })).problem as ProblemEntry;
  }

  async campaigns(filter: CampaignFilter = {}): Promise<Page<Campaign>> {
    const { campaigns, nextPageToken } = await this.call('listCampaigns', filter);
    return { items: campaigns as Campaign[], nextPageToken };
  }

  async campaign(id: string): Promise<Campaign> {
    return (await this.call('getCampaign', { id })).campaign as Campaign;
  }

  async runs(filter: RunFilter = {}): Promise<Page<Run>> {
    const { runs, nextPageToken } = await this.call('listRuns', filter);
    return { items: runs as Run[], nextPageToken };
  }

  async run(id: string): Promise<Run & { history: HistoryPoint[] }> {
    const { run, history } = await this.call('getRun', { id });
    return { ...(run as Run), history: history as HistoryPoint[] };
  }

  async states(filter: StateFilter = {}): Promise<Page<State>> {
    const { states, nextPageToken } = await this.call('listStates', filter);
    return { items: states as State[], nextPageToken };
  }

  async state(id: string): Promise<State> {
    return (await this.call('getState', { id })).state as State;
  }

  async workers(page: PageRequest = {}): Promise<Page<Worker>> {
    const { workers, nextPageToken } = await this.call('listWorkers', page);
    return { items: workers, nextPageToken };
  }

  async worker(id: string): Promise<Worker> {
    return (await this.call('getWorker', { id })).worker as Worker;
  }

  async field(stateId: string, shape: number[] = [], signal?: AbortSignal): Promise<Field> {
    const joined = joinChunks(this.stream('streamField', { stateId, shape }, signal));
    return (await joined.finally(() => signal?.throwIfAborted())).field;
  }

  async evaluate(id: string, points: number[], signal?: AbortSignal): Promise<number[]> {
    return (await this.call('evaluate', { id, points }, signal)).values;
  }

  async nearest(field: Field, options: NearestOptions = {}, signal?: AbortSignal): Promise<Neighbour[]> {
    return (await this.upload('findNearestStates', withChunks(options, field), signal)).neighbours as Neighbour[];
  }

  async extend(id: string, extension: Extension = {}): Promise<Campaign> {
    return (await this.call('extendCampaign', { id, ...extension })).campaign as Campaign;
  }

  async import(field: Field, options: ImportOptions): Promise<Campaign> {
    const { epsilon, mass, name, ...spec } = options;
    return (await this.upload('importField', withChunks({ epsilon, mass, name, spec }, field))).campaign as Campaign;
  }

  async coverage(campaignId: string): Promise<Coverage[]> {
    return Readable.from(this.stream('getCoverage', { campaignId }))
      .map(({ coverage }) => coverage)
      .toArray();
  }

  async phaseDiagrams(campaignId: string): Promise<PhaseDiagram[]> {
    return Readable.from(this.stream('getPhaseDiagrams', { campaignId }))
      .map(({ diagram }) => diagram)
      .toArray();
  }

  async connect(id: string, options: ConnectOptions = {}): Promise<Campaign> {
    return (await this.call('connectMinimizers', { id, ...options })).campaign as Campaign;
  }

  async saddles(id: string, options: SaddleOptions = {}): Promise<Campaign> {
    return (await this.call('findSaddles', { id, ...options })).campaign as Campaign;
  }

  async transitions(filter: GraphFilter = {}): Promise<Transition[]> {
    return Readable.from(this.stream('getTransitions', filter))
      .flatMap(({ transitions }) => transitions)
      .toArray();
  }

  async edges(filter: GraphFilter = {}): Promise<Edge[]> {
    return Readable.from(this.stream('getEdges', filter))
      .flatMap(({ edges }) => edges)
      .toArray();
  }

  route(fromId: string, toId: string): Promise<Route> {
    return this.call('getRoute', { fromId, toId });
  }

  async transitionPath(saddleId: string): Promise<TransitionPath> {
    return (await this.call('getTransitionPath', { saddleId })).path as TransitionPath;
  }

  async transitionFrame(saddleId: string, frame: number): Promise<Field> {
    return (await joinChunks(this.stream('streamTransitionFrame', { saddleId, frame }))).field;
  }

  async compare(firstId: string, secondId: string): Promise<Comparison> {
    return (await this.call('compareStates', { firstId, secondId })) as Comparison;
  }

  verify(id: string, signal?: AbortSignal): Promise<Verification> {
    return this.call('verifyState', { id }, signal);
  }

  dump(): AsyncIterable<Uint8Array> {
    return asBytes(this.stream('dumpCatalog', {}));
  }

  restore(archive: AsyncIterable<Uint8Array>): Promise<Restored> {
    return this.upload('restoreCatalog', asMessages(archive));
  }

  close(): void {
    this.channel.close();
  }

  private call<Name extends MethodName>(
    name: Name,
    request: RequestInit<Name>,
    signal?: AbortSignal,
  ): Promise<ResponseOf<Name>> {
    const { path, requestSerialize, responseDeserialize } = SERVICE[name];
    return this.response(signal, (done) =>
      this.channel.makeUnaryRequest(path, requestSerialize, responseDeserialize, request, this.metadata, done),
    );
  }

  private upload<Name extends MethodName>(
    name: Name,
    requests: Iterable<RequestInit<Name>> | AsyncIterable<RequestInit<Name>>,
    signal?: AbortSignal,
  ): Promise<ResponseOf<Name>> {
    const { path, requestSerialize, responseDeserialize } = SERVICE[name];
    return this.response(signal, (done) => {
      const call = this.channel.makeClientStreamRequest(
        path,
        requestSerialize,
        responseDeserialize,
        this.metadata,
        done,
      );
      pipeline(Readable.from(requests), call).catch(done);
      return call;
    });
  }

  private response<Response>(
    signal: AbortSignal | undefined,
    start: (done: grpc.requestCallback<unknown>) => grpc.Call,
  ): Promise<Response> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const cancel = (): void => call.cancel();
      const call = start((error, response) => {
        signal?.removeEventListener('abort', cancel);
        if (error) reject(error.metadata ? errorFor(error, this.options.address) : error);
        else resolve(response as Response);
      });
      signal?.addEventListener('abort', cancel);
    });
  }

  /** Ends quietly when the signal aborts. */
  private async *stream<Name extends MethodName>(
    name: Name,
    request: RequestInit<Name>,
    signal?: AbortSignal,
  ): AsyncGenerator<ResponseOf<Name>> {
    if (signal?.aborted) return;
    const { path, requestSerialize, responseDeserialize } = SERVICE[name];
    const call = this.channel.makeServerStreamRequest(
      path,
      requestSerialize,
      responseDeserialize,
      request,
      this.metadata,
    );
    const cancel = (): void => call.cancel();
    signal?.addEventListener('abort', cancel);
    try {
      yield* call;
    } catch (error) {
      if (!signal?.aborted) throw errorFor(error as grpc.ServiceError, this.options.address);
    } finally {
      signal?.removeEventListener('abort', cancel);
      call.on('error', () => {}).cancel();
    }
  }
}
