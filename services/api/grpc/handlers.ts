import { curvesOf } from '../../model/continuation.ts';
import { parseRunId } from '../../model/run-names.ts';
import { MAX_PAGE_SIZE, type Page } from '../../wire/pages.ts';
import type { CampaignFilter, Catalog, RunFilter, StateFilter } from '../../wire/service.ts';
import type { MethodName, RequestOf, ResponseInit } from './definition.ts';
import { asBytes, asMessages, chunksOf, joinChunks } from './field-chunks.ts';
import { joinStarts } from './own-start-messages.ts';

type Uploads = 'findNearestStates' | 'importField' | 'launchWithStarts' | 'restoreCatalog';

export type Handlers = {
  [Name in MethodName]: (
    request: Name extends Uploads ? AsyncIterable<RequestOf<Name>> : RequestOf<Name>,
    signal: AbortSignal,
  ) => Promise<ResponseInit<Name>> | AsyncIterable<ResponseInit<Name>>;
};

function paged<Key extends string, Item>(key: Key, { items, nextPageToken }: Page<Item>): Record<Key, Item[]> {
  return { [key]: items, nextPageToken } as Record<Key, Item[]>;
}

/** The coordinator checks the filters' strings, so they are only cast here. */
export function handlersFor(catalog: Catalog): Handlers {
  return {
    launchCampaign: async ({ spec, key }) => ({ campaign: await catalog.launch(spec ?? {}, { key }) }),
    async launchWithStarts(messages) {
      const { first, starts } = await joinStarts(messages);
      return { campaign: await catalog.launch(first?.spec ?? {}, { key: first?.key, ownStarts: starts }) };
    },
    watchCampaign: ({ id }, signal) => catalog.watch(id, signal),
    cancelCampaign: async ({ id }) => ({ campaign: await catalog.cancel(id) }),
    resumeCampaign: async ({ id }) => ({ campaign: await catalog.resume(id) }),
    retryCampaign: async ({ id }) => ({ campaign: await catalog.retry(id) }),
    deleteCampaign: ({ id }) => catalog.delete(id),
    listProblems: async (page) => paged('problems', await catalog.problems(page)),
    getProblem: async ({ id }) => ({ problem: await catalog.problem(id) }),
    listCampaigns: async (filter) => paged('campaigns', await catalog.campaigns(filter as CampaignFilter)),
    getCampaign: async ({ id }) => ({ campaign: await catalog.campaign(id) }),
    listRuns: async (filter) => paged('runs', await catalog.runs(filter as RunFilter)),
    async getRun({ id }) {
      const { history, ...run } = await catalog.run(id);
      return { run, history };
    },
    listStates: async (filter) => paged('states', await catalog.states(filter as StateFilter)),
    getState: async ({ id }) => ({ state: await catalog.state(id) }),
    listWorkers: async (page) => paged('workers', await catalog.workers(page)),
    getWorker: async ({ id }) => ({ worker: await catalog.worker(id) }),
    async *streamField({ stateId, shape, name }, signal) {
      for (const chunk of chunksOf(await catalog.field(stateId, shape, signal, name))) yield { chunk };
    },
    async *streamRunField({ id, stage }) {
      for (const chunk of chunksOf(await catalog.runField(id, stage))) yield { chunk };
    },
    getFigure: async ({ id, ...options }) => ({ contents: await catalog.figure(id, options) }),
    async evaluate({ id, points, name }, signal) {
      const values = await catalog.evaluate(id, points, signal, name);
      return { values, retrainedOn: parseRunId(id) && (await catalog.run(id)).retrainedOn };
    },
    extendCampaign: async ({ id, ...extension }) => ({ campaign: await catalog.extend(id, extension) }),
    deepenCampaign: async ({ id, ...options }) => ({ campaign: await catalog.deepen(id, options) }),
    async importField(messages) {
      const { field, first } = await joinChunks(messages, SharedArrayBuffer);
      const { epsilon, mass, name, spec } = first;
      // Protobuf cannot tell a 0 from a field that was left out.
      const options = { ...spec, ...(epsilon !== 0 && { epsilon }), ...(mass !== undefined && { mass }), name };
      return { campaign: await catalog.import(field, options) };
    },
    async *getCoverage({ campaignId }) {
      for (const coverage of await catalog.coverage(campaignId)) yield { coverage };
    },
    async *getPhaseDiagrams({ campaignId }) {
      for (const diagram of await catalog.phaseDiagrams(campaignId)) yield { diagram };
    },
    connectMinimizers: async ({ id, ...options }) => ({ campaign: await catalog.connect(id, options) }),
    findSaddles: async ({ id, ...options }) => ({ campaign: await catalog.saddles(id, options) }),
    followState: async ({ id, ...options }) => ({ campaign: await catalog.follow(id, options) }),
    async *getContinuation({ campaignId }) {
      for (const curve of curvesOf(await catalog.continuation(campaignId))) yield { curve };
    },
    async *getTransitions(filter) {
      const all = await catalog.transitions(filter);
      while (all.length > 0) yield { transitions: all.splice(0, MAX_PAGE_SIZE) };
    },
    async *getEdges(filter) {
      const all = await catalog.edges(filter);
      while (all.length > 0) yield { edges: all.splice(0, MAX_PAGE_SIZE) };
    },
    getRoute: ({ fromId, toId }) => catalog.route(fromId, toId),
    getTransitionPath: async ({ saddleId }) => ({ path: await catalog.transitionPath(saddleId) }),
    async *streamTransitionFrame({ saddleId, frame, name }) {
      for (const chunk of chunksOf(await catalog.transitionFrame(saddleId, frame, name))) yield { chunk };
    },
    compareStates: ({ firstId, secondId }) => catalog.compare(firstId, secondId),
    verifyState: ({ id }, signal) => catalog.verify(id, signal),
    async *studyConvergence({ id, grids }, signal) {
      for await (const row of catalog.study(id, { grids }, signal)) yield row;
    },
    dumpCatalog: () => asMessages(catalog.dump()),
    restoreCatalog: (messages) => catalog.restore(asBytes(messages)),
    async findNearestStates(messages, signal) {
      const { field, first } = await joinChunks(messages);
      return { neighbours: await catalog.nearest(field, first, signal) };
    },
  };
}
