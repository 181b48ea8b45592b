import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import { Random, runSeed } from '../../services/model/random.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { executeJob } from '../../services/worker/execute.ts';
import { KnownStates } from '../../services/worker/known-states.ts';
import { pursue } from '../../services/worker/pursue.ts';
import { emptyDatabase, essence, exploreOn } from '../support/catalog.ts';

// Boundary-penalty runs land on the uniform saddle, so descents are shuffled too.
const CAMPAIGN = {
  ...{ dim: 2, epsilon: 0.02, mass: 0.1, runs: 16, seed: 3 },
  features: [{ kind: 'cartesian', maxFrequency: 2, weight: 2 }, 'separable', 'none'],
};

const database = await emptyDatabase();
afterAll(() => database.close());

const computed = new Map();

const CATALOG_AWAY = new Error('The catalog is out of reach.');

async function trailOf(bundle, place, random, known) {
  const { id: problemId, problem } = bundle.problems[bundle.places[place]];
  const runIndex = bundle.key.runIndex + place;
  const job = { ...bundle, key: { ...bundle.key, runIndex }, problem, seed: runSeed(bundle.seed, runIndex) };
  const name = `${job.seed}/${job.task.kind}/${job.task.descents}/${job.task.field?.values.slice(0, 64)}`;
  if (!computed.has(name)) computed.set(name, await executeJob(job));
  const pursuit = {
    ...bundle,
    problemId,
    isEager: random.uniform() < 0.3,
    mostBytes: random.uniform() < 0.3 ? 0 : bundle.mostBytes,
  };
  const lookups =
    random.uniform() < 0.4 ? { candidates: () => Promise.reject(CATALOG_AWAY) } : known.lookupsFor(problem, pursuit);
  return pursue(job, computed.get(name), pursuit, lookups);
}

/** Does the real jobs, but in a random order, some twice, some eagerly, and some with no sight of the catalog. */
function shufflingQueue(seed) {
  const random = new Random(seed, 'order');
  const waiting = [];
  let isOpen = true;
  const deliver = async (listener) => {
    const known = new KnownStates(listener.states);
    while (isOpen) {
      await new Promise((resolve) => setTimeout(resolve, 2));
      const [bundle] = waiting.splice(Math.floor(random.uniform() * waiting.length), 1);
      if (!bundle) continue;
      const trails = [];
      for (const place of bundle.places.keys()) trails.push(await trailOf(bundle, place, random, known));
      if (random.uniform() < 0.3) waiting.push(bundle);
      await listener
        .onReport({ key: bundle.key, count: bundle.count, workerId: 'w-0', trails, crashes: [] })
        .catch(() => {});
    }
  };
  return Object.assign(new LocalQueue(1), {
    start: async (listener) => void deliver(listener),
    slotsFor: () => [50],
    submit: async (bundle) => void waiting.push(bundle),
    close: async () => {
      isOpen = false;
    },
  });
}

const expected = await exploreOn(database, new LocalQueue(1), CAMPAIGN);
const endings = ({ runs }) => runs.map(({ stateId, saddles }) => [stateId, saddles]);

it('records a saddle that runs pass through, and counts each run once, where it ended', () => {
  const { campaign, states, runs } = expected;
  const saddle = states.find(({ morphology }) => morphology === 'uniform');
  expect(states.length).toBeGreaterThan(3);
  expect(saddle).toMatchObject({ stability: 'saddle', hits: 0 });
  expect(saddle.visits).toBe(runs.filter(({ saddles }) => saddles.includes(saddle.id)).length);
  expect(saddle.visits).toBeGreaterThan(0);
  expect(campaign.runs).toEqual({ total: 16, converged: 16, unconverged: 0, failed: 0 });
  for (const { id, hits } of states) expect(runs.filter(({ stateId }) => stateId === id)).toHaveLength(hits);
});

it('gives the same catalog on 2 threads as on 1', async () => {
  expect(essence((await exploreOn(database, new LocalQueue(2), CAMPAIGN)).states)).toEqual(essence(expected.states));
});

it('gives the same catalog for any order of arrival', async () => {
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const shuffled = await exploreOn(database, shufflingQueue(seed), CAMPAIGN);
    expect(essence(shuffled.states)).toEqual(essence(expected.states));
    expect(endings(shuffled)).toEqual(endings(expected));
  });
  await fc.assert(property, { numRuns: 8, endOnFailure: true });
});

it('ends runs on the saddle when they may not descend', async () => {
  const input = { ...CAMPAIGN, runs: 2, features: 'none', training: { outerSteps: 3 }, refine: { maxDescents: 0 } };
  const { states } = await exploreOn(database, new LocalQueue(1), input);
  expect(states).toMatchObject([{ morphology: 'uniform', stability: 'saddle', hits: 2, visits: 0 }]);
});

it('keeps diverged runs out of the catalog, and goes on', async () => {
  const features = ['separable', { kind: 'separable', amplitude: 100 }];
  const input = { dim: 1, epsilon: 0.04, runs: 8, seed: 1, features, training: { outerSteps: 1, innerSteps: 20 } };
  const { campaign, states, runs } = await exploreOn(database, new LocalQueue(1), input);
  const failed = runs.filter(({ status }) => status === 'failed');
  expect(campaign).toMatchObject({
    status: 'completed',
    runs: { failed: failed.length, converged: 8 - failed.length },
  });
  expect(failed.length).toBeGreaterThan(0);
  for (const run of failed) expect([run.stateId, run.reason]).toEqual([undefined, expect.stringContaining('diverged')]);
  expect(states.reduce((total, { hits }) => total + hits, 0)).toBe(campaign.runs.converged);
});

it('loses no run when the database fails while bundles are being made', async () => {
  let reads = 0;
  // A continued run reads its source's field as it is sent, and so between one bundle and the next.
  const flaky = new Proxy(database.queries, {
    get: (queries, name) =>
      name === 'select'
        ? (columns) => {
            if (columns && 'field' in columns && ++reads === 2) throw new Error('Connection terminated');
            return queries.select(columns);
          }
        : queries[name],
  });
  const sweep = { dim: 1, epsilon: 0.04, mass: [0.1, 0.2, 0.3], runs: 1, seed: 1, method: 'grid' };
  const { campaign } = await exploreOn({ ...database, queries: flaky }, new LocalQueue(2), sweep);
  expect(reads).toBeGreaterThan(2);
  expect(campaign).toMatchObject({ status: 'completed', runs: { converged: campaign.runs.total } });
});
