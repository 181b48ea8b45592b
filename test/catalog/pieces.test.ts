import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { ROWS_AT_ONCE, writeRunsUpTo } from '../../db/operations/add-runs.ts';
import { readImportedField, readPendingRuns } from '../../db/operations/read-work.ts';
import { Analyst } from '../../services/coordinator/answering/analyst.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { encodeVti } from '../../services/formats/vti.ts';
import { ConflictError, InputError, NotFoundError } from '../../services/model/errors.ts';
import { failedTrail } from '../../services/model/run-life.ts';
import { indexesIn } from '../../services/model/run-names.ts';
import { restOf, runsFrom } from '../../services/model/wave.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import type { QueueListener } from '../../services/queue/queue.ts';
import { decodePacket, encodePacket, PacketReader, slicesOf } from '../../services/wire/packet.ts';
import { collect } from '../../services/wire/pages.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';

const SWEEP = { dim: 1, epsilon: 0.04, mass: [0, 0.1, 0.2], seed: 1, method: 'grid' };

const database = await emptyDatabase();
afterAll(() => database.close());

const rowsIn = async (table) =>
  (await database.queries.execute(`select count(*)::int as count from ${table}`)).rows[0].count;

/** It has no workers, or else one that fails every run at once. */
function standInQueue({ fails = false } = {}) {
  let listener: QueueListener;
  const nothing = async () => {};
  return {
    ...{ bundleSeconds: 1, check: nothing, withdraw: nothing, close: nothing, workers: () => [] },
    isConnected: () => true,
    start: async (given) => {
      listener = given;
    },
    slotsFor: () => (fails ? [400] : []),
    async submit({ key, count }) {
      const trails = [...indexesIn({ key, count })].map((index) => failedTrail(index, 'a stand-in ran it'));
      listener.onReport({ key, count, trails, crashes: [], workerId: 'stand-in' }).catch(() => {});
    },
  };
}

/** `afterWrite` sees each transaction end, and what it throws stands for a crash there. */
async function withCoordinator(queue, work) {
  const watched = {
    ...database,
    close: async () => {},
    tidy: async () => {},
    write: (...given) => database.write(...given).finally(() => watched.afterWrite?.()),
  };
  const coordinator = await Coordinator.start(watched, queue);
  return work(coordinator, watched).finally(() => coordinator.close());
}

const empty = () => database.queries.execute('truncate problems, field_pieces cascade');

function crashAfter(watched, writes) {
  watched.afterWrite = () => {
    if (--writes > 0) return;
    watched.afterWrite = undefined;
    throw new Error('crash');
  };
}

/** How many transactions had ended when a request was answered that came, as from a socket, after the first. */
async function answeredAfter(watched, coordinator, work) {
  let [writes, answered] = [0, undefined];
  watched.afterWrite = () => {
    if (++writes === 1) setImmediate(() => coordinator.problems().then(() => (answered = writes)));
  };
  await work();
  watched.afterWrite = undefined;
  return { writes, answered };
}

it('finds any stretch of a wave, whose entries take turns', () => {
  const counts = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 5 });
  const property = fc.property(counts, fc.nat(45), fc.nat(20), (each, place, most) => {
    const wave = each.map((count, problemId) => ({ problemId, count }));
    const all = Array.from({ length: 9 }, (_, turn) => wave.filter(({ count }) => count > turn)).flat();
    expect(runsFrom(wave, place, most)).toEqual(all.slice(place, place + most));
    expect(restOf(wave, place).map(({ count }) => count)).toEqual(
      wave.map((entry) => all.slice(place).filter((run) => run === entry).length),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it('reads a packet the same however it is sliced', () => {
  const packet = encodePacket({ a: Float64Array.of(1, 2), none: new Float64Array(), b: Float32Array.of(0.5, 3) });
  for (const size of [1, 5, 13, 64]) {
    const reader = new PacketReader(packet.length);
    for (const slice of slicesOf([packet], size)) reader.add(slice);
    expect(reader.value()).toEqual(decodePacket(packet));
  }
  expect(decodePacket(packet).b).toEqual(Float64Array.of(0.5, 3));
});

describe('a large campaign', () => {
  it('is launched and extended without a row for each run, and still lists them all', async () => {
    await empty();
    await withCoordinator(standInQueue(), async (coordinator) => {
      const { id } = await coordinator.launch({ ...SWEEP, runs: 300_000 });
      expect((await coordinator.extend(id, { runs: 1000 })).runs.total).toBe(903_000);
      expect(await rowsIn('runs')).toBe(ROWS_AT_ONCE);
      const { problemId } = await coordinator.run(`${id}-2`);
      expect(await coordinator.run(`${id}-902999`)).toMatchObject({ status: 'pending', problemId });
      await expect(coordinator.run(`${id}-903000`)).rejects.toThrow(NotFoundError);
    });
  });

  it('ends a page of wide sweeps early, and goes on from there', async () => {
    await empty();
    await withCoordinator(standInQueue(), async (coordinator) => {
      const { id } = await coordinator.launch({ ...SWEEP, mass: '0:0.999:0.001', runs: 1 });
      await database.queries.execute(`
        insert into campaigns (id, name, status, problem_id, scope, seed, settings, total)
        select 'c-' || n, name, 'cancelled', problem_id, scope, seed, settings, 0
        from campaigns, generate_series(1, 10) n where id = '${id}'`);
      const { items, nextPageToken } = await coordinator.campaigns();
      expect(items.map(({ lowest }) => lowest.length)).toEqual(Array(10).fill(1000));
      expect((await coordinator.campaigns({ pageToken: nextPageToken })).items).toMatchObject([{ id }]);
    });
  });

  it('shows the same runs before they have rows as after, and in a restored archive', async () => {
    await empty();
    await withCoordinator(standInQueue(), async (coordinator) => {
      const { id } = await coordinator.launch({ ...SWEEP, runs: 400 });
      await coordinator.extend(id, { runs: 100 });
      await coordinator.cancel(id);
      const read = async () => ({
        listed: await collect((page) => coordinator.runs({ ...page, pageSize: 700, status: 'pending' })),
        owed: await readPendingRuns(database.queries, id, 900, 500),
      });
      const before = await read();
      expect(before.listed.map(({ index }) => index)).toEqual([...Array(1500).keys()]);
      const archive = [];
      for await (const bytes of coordinator.dump()) archive.push(bytes);
      await coordinator.delete(id);
      expect(await coordinator.restore(archive)).toMatchObject({ runs: 1500 });
      await database.write((queries) => writeRunsUpTo(queries, id, 1499));
      expect([await rowsIn('runs'), await rowsIn('waves')]).toEqual([1500, 0]);
      expect(await read()).toEqual(before);
    });
  });

  it('runs to its end, and is retried in pieces that a crash leaves rightly counted', async () => {
    await empty();
    const id = await withCoordinator(standInQueue({ fails: true }), async (coordinator) => {
      const { campaign } = await finish(coordinator, (await coordinator.launch({ ...SWEEP, runs: 400 })).id);
      expect(campaign).toMatchObject({ status: 'failed', runs: { total: 1200, failed: 1200 } });
      return campaign.id;
    });
    await withCoordinator(standInQueue(), async (coordinator, watched) => {
      crashAfter(watched, 1);
      await expect(coordinator.retry(id)).rejects.toThrow('crash');
      const { runs } = await coordinator.campaign(id);
      expect(runs.failed).toBe(await rowsIn(`runs where status = 'failed'`));
      expect(runs.failed).toBeGreaterThan(0);
      expect(runs.failed).toBeLessThan(1200);
      expect((await coordinator.retry(id)).runs.failed).toBe(0);
      expect(await rowsIn(`runs where status = 'pending'`)).toBe(1200);
    });
  });

  it('lets other requests be answered while it is deleted', async () => {
    await empty();
    await withCoordinator(standInQueue(), async (coordinator, watched) => {
      const { id } = await coordinator.launch({ ...SWEEP, runs: 400 });
      await expect(coordinator.delete(id)).rejects.toThrow(ConflictError);
      await coordinator.cancel(id);
      const { writes, answered } = await answeredAfter(watched, coordinator, () => coordinator.delete(id));
      expect(answered).toBeLessThan(writes - 1);
    });
  });
});

it.each([1, 3])(
  'hides a campaign whose deletion crashed after %i writes, and ends it at the next start',
  async (writes) => {
    await empty();
    const kept = await withCoordinator(new LocalQueue(1), async (coordinator, watched) => {
      const { states } = await finish(coordinator, (await coordinator.launch({ ...SWEEP, mass: 0.1, runs: 1 })).id);
      const { campaign } = await finish(coordinator, (await coordinator.launch({ ...SWEEP, runs: 1 })).id);
      // This waits for the scheduler's last write, which must not be the one to crash.
      await coordinator.cancel(campaign.id);
      crashAfter(watched, writes);
      await expect(coordinator.delete(campaign.id)).rejects.toThrow('crash');
      await expect(coordinator.resume(campaign.id)).rejects.toThrow(NotFoundError);
      expect((await coordinator.campaigns()).items).toHaveLength(1);
      expect((await coordinator.runs()).items).toHaveLength(1);
      return states;
    });
    await withCoordinator(standInQueue(), async (coordinator) => {
      expect((await coordinator.states()).items).toEqual(kept);
      expect([await rowsIn('campaigns'), await rowsIn('runs'), await rowsIn('problems')]).toEqual([1, 1, 1]);
    });
  },
);

describe('a large field', () => {
  const [shape, epsilon] = [[1024, 288], 0.02];
  const stripe = (at) =>
    Math.tanh((0.25 - Math.abs(Math.floor(at / shape[1]) / shape[0] - 0.5)) / (Math.SQRT2 * epsilon));
  const field = {
    shape,
    lengths: [1, 1],
    values: Float64Array.from({ length: shape[0] * shape[1] }, (_, at) => stripe(at)),
  };
  const isSame = ({ values }) => Buffer.from(values.buffer).equals(Buffer.from(field.values.buffer));

  it('is stored in pieces, between which others are answered, and they go with its campaign and its archive', async () => {
    await empty();
    await withCoordinator(standInQueue(), async (coordinator, watched) => {
      const { writes, answered } = await answeredAfter(watched, coordinator, () =>
        coordinator.import(field, { epsilon }),
      );
      expect(answered).toBeLessThan(writes);
      const [{ id }] = (await coordinator.campaigns()).items;
      await coordinator.cancel(id);
      // Another deletion sweeps the pieces, and must leave these.
      await coordinator.delete((await coordinator.cancel((await coordinator.launch(SWEEP)).id)).id);
      expect(isSame(await readImportedField(database.queries, id))).toBe(true);
      const archive = [];
      for await (const bytes of coordinator.dump()) archive.push(bytes);
      await coordinator.delete(id);
      expect(await rowsIn('field_pieces')).toBe(0);
      await coordinator.restore(archive);
      expect(isSame(await readImportedField(database.queries, id))).toBe(true);
    });
  });

  it('leaves nothing of an import that crashed between pieces', async () => {
    await empty();
    await withCoordinator(standInQueue(), async (coordinator, watched) => {
      crashAfter(watched, 1);
      await expect(coordinator.import(field, { epsilon })).rejects.toThrow('crash');
      expect([await rowsIn('campaigns'), await rowsIn('field_pieces')]).toEqual([0, 2]);
    });
    await withCoordinator(standInQueue(), async () => expect(await rowsIn('field_pieces')).toBe(0));
  });

  it('is refused as bad input from its thread', async () => {
    await withCoordinator(standInQueue(), (coordinator) =>
      expect(coordinator.import(field, { epsilon: -1 })).rejects.toThrow(InputError),
    );
  });
});

describe('with a state to ask about', () => {
  const withState = async (work) => {
    await empty();
    await withCoordinator(new LocalQueue(1), async (coordinator, watched) => {
      const { states } = await finish(coordinator, (await coordinator.launch({ ...SWEEP, mass: 0, runs: 1 })).id);
      await work(coordinator, states[0], watched);
    });
  };

  it('draws a picture while two long evaluations go on', () =>
    withState(async (coordinator, { id }) => {
      const abort = new AbortController();
      const large = {
        shape: [512, 512],
        lengths: [1, 1],
        values: new Float64Array(2 ** 18).map((_, at) => Math.sin(at * at)),
      };
      // Minutes of work each, so that a picture which waited for them would never come.
      const evaluations = [1, 2].map(() =>
        coordinator.fields.analyst.run('evaluateField', [large, new Float64Array(2e6).fill(0.3)], abort.signal),
      );
      const first = await Promise.race([...evaluations, coordinator.pictures.of(id, 64)]).finally(() => abort.abort());
      expect(Buffer.from(first.png).toString('latin1', 1, 4)).toBe('PNG');
    }));

  it('answers readers during a snapshot, and keeps writes until it is over', () =>
    withState(async (coordinator, { id }) => {
      const { launched } = await database.snapshot(async () => {
        const launched = coordinator.launch({ ...SWEEP, mass: 0, runs: 1 });
        expect((await coordinator.state(id)).id).toBe(id);
        await sleep(50);
        expect(await rowsIn('campaigns')).toBe(1);
        return { launched };
      });
      await launched;
      expect(await rowsIn('campaigns')).toBe(2);
    }));
});

it("hands a thread all of a large field, and leaves the caller's own whole", async () => {
  const shape = [1200, 1000];
  const field = { shape, lengths: [1, 1], values: new Float64Array(shape[0] * shape[1]).map((_, at) => at) };
  const analyst = new Analyst();
  const written = await analyst.run('encodeVti', [field]).finally(() => analyst.close());
  expect(encodeVti(field).equals(written)).toBe(true);
});
