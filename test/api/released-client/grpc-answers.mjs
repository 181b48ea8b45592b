// Calls every method of release 68c53eb on a server that holds that release's archive. Of each answer it keeps what
// does not depend on the clock, on random ids or on the processor.
import { gunzipSync } from 'node:zlib';

const LINE = { name: 'new', dim: 1, epsilon: 0.05, mass: 0.6, method: 'grid', runs: 3, seed: 7 };

const pick = (object, ...keys) => Object.fromEntries(keys.map((key) => [key, object[key]]));
const brief = ({ campaign }) => pick(campaign, 'problemId', 'problem', 'seed', 'settings');

function decoded([{ chunk }]) {
  return { ...chunk, values: [...new Float64Array(Uint8Array.from(Buffer.from(chunk.values, 'base64')).buffer)] };
}

export async function readingAnswers(call, { campaigns, stable, metastable, saddleId }) {
  const firstPage = await call('ListStates', { pageSize: 3 });
  const [{ id: workerId, ...worker }] = (await call('ListWorkers')).workers;
  const firstRuns = [];
  for (const campaignId of Object.values(campaigns))
    firstRuns.push((await call('ListRuns', { campaignId, pageSize: 1 })).runs);
  const chunks = await call('StreamField', { stateId: stable });
  const { path } = await call('GetTransitionPath', { saddleId });
  const frame = decoded(
    await call('StreamTransitionFrame', { saddleId, frame: path.frames.indexOf(path.saddlePoint) }),
  );
  const archive = (await call('DumpCatalog')).map(({ data }) => Buffer.from(data, 'base64'));
  const tables = gunzipSync(Buffer.concat(archive))
    .toString()
    .matchAll(/^([a-z_]+) \[\{/gm);
  return {
    ListProblems: await call('ListProblems'),
    GetProblem: await call('GetProblem', { id: firstPage.states[0].problemId }),
    ListCampaigns: await call('ListCampaigns', { status: 'completed' }),
    GetCampaign: await call('GetCampaign', { id: campaigns['interrupted search'] }),
    ListRuns: firstRuns,
    GetRun: await call('GetRun', { id: `${campaigns.crystals}-0` }),
    ListStates: [firstPage.states, await call('ListStates', { pageToken: firstPage.nextPageToken })],
    GetState: await call('GetState', { id: saddleId }),
    ListWorkers: pick(worker, 'running', 'draining', 'unfit'),
    GetWorker: { isTheListedOne: (await call('GetWorker', { id: workerId })).worker.id === workerId },
    StreamField: decoded(await call('StreamField', { stateId: stable, shape: [12] })),
    Evaluate: await call('Evaluate', { id: stable, points: [0.1, 0.6] }),
    FindNearestStates: (await call('FindNearestStates', [{ ...chunks[0], limit: 2 }])).neighbours.map(
      ({ state, distance }) => ({ id: state.id, distance }),
    ),
    GetCoverage: await call('GetCoverage', { campaignId: campaigns.twins }),
    GetPhaseDiagrams: await call('GetPhaseDiagrams', { campaignId: campaigns.blend }),
    CompareStates: pick(await call('CompareStates', { firstId: stable, secondId: metastable }), 'l2', 'relativeEnergy'),
    VerifyState: pick(await call('VerifyState', { id: stable }), 'cameBack', 'agrees', 'energy', 'timeStep'),
    GetTransitions: await call('GetTransitions'),
    GetEdges: await call('GetEdges'),
    GetRoute: await call('GetRoute', { fromId: metastable, toId: stable }),
    GetTransitionPath: {
      ...pick(path, 'saddleId', 'energy', 'ends', 'barriers', 'grid'),
      top: path.points[path.saddlePoint].energy,
    },
    StreamTransitionFrame: { ...pick(frame, 'shape', 'lengths'), squares: Math.hypot(...frame.values) },
    DumpCatalog: Object.fromEntries([...tables].map(([, table]) => [table, true])),
  };
}

export async function writingAnswers(call, { campaigns, stable }) {
  /** Follows the campaign that an answer names to its end. */
  const outcomeOf = async (answer) => {
    const updates = await call('WatchCampaign', { id: answer.campaign.id });
    const states = updates.flatMap(({ newStates }) => newStates).sort((a, b) => a.energy - b.energy);
    return {
      ...brief(answer),
      ...pick(updates.at(-1).campaign, 'status', 'active', 'scope'),
      states: states.map((state) => pick(state, 'id', 'name', 'energy', 'stability')),
    };
  };
  const launched = await call('LaunchCampaign', { spec: LINE });
  const { id } = launched.campaign;
  const [upload] = await call('StreamField', { stateId: stable });
  const interrupted = { id: campaigns['interrupted search'] };
  const statusOf = ({ campaign }) => pick(campaign, 'id', 'status', 'active', 'runs');
  return {
    LaunchCampaign: await outcomeOf(launched),
    WatchCampaign: await call('WatchCampaign', { id: campaigns.walls }),
    ExtendCampaign: await outcomeOf(await call('ExtendCampaign', { id, runs: 2 })),
    ImportField: await outcomeOf(await call('ImportField', [{ ...upload, epsilon: 0.04, mass: 0.62 }])).then(
      ({ seed: _, ...outcome }) => outcome,
    ),
    ConnectMinimizers: await outcomeOf(
      await call('ConnectMinimizers', { id: campaigns.nucleus, neighbours: 1, seed: 5 }),
    ),
    FindSaddles: await outcomeOf(await call('FindSaddles', { id: campaigns.nucleus, maxIndex: 1, runs: 4, seed: 5 })),
    CancelCampaign: statusOf(await call('CancelCampaign', interrupted)),
    ResumeCampaign: await outcomeOf(await call('ResumeCampaign', interrupted)),
    RetryCampaign: statusOf(await call('RetryCampaign', { id: campaigns.walls })),
    DeleteCampaign: await call('DeleteCampaign', { id }),
  };
}

export async function statusCodes(call) {
  const codeOf = (...request) => call(...request).catch(({ code }) => code);
  return {
    unknownId: await codeOf('GetState', { id: 's-0' }),
    badInput: await codeOf('LaunchCampaign', { spec: { dim: 1, epsilon: -1 } }),
  };
}
