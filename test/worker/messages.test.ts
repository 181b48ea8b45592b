import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { crystalSchema } from '../../services/model/crystal.ts';
import { fieldSchema } from '../../services/model/field.ts';
import {
  alignmentSchema,
  certificateSchema,
  historyPointSchema,
  inputReportSchema,
  networkReportSchema,
} from '../../services/model/outcomes.ts';
import { topologySchema } from '../../services/model/topology.ts';
import { bundleSchema, reportSchema, statePageSchema } from '../../services/model/trail.ts';
import { workerSchema } from '../../services/model/worker.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { decodePacket, encodePacket } from '../../services/wire/packet.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';

const carried = { bundles: [], reports: [], faults: [] };

/** What a worker on another node would get. A refusal is noted, since the coordinator would only send it again. */
function overTheWire(schema, message) {
  const { data, error } = schema.safeParse(decodePacket(encodePacket(message)));
  if (error) carried.faults.push(error.message);
  return data ?? message;
}

/** The embedded queue, with every message encoded and checked as it is over NATS. */
class EncodingQueue extends LocalQueue {
  start(listener) {
    const { states } = listener;
    return super.start({
      ...listener,
      states: {
        statesAfter: async (...question) => overTheWire(statePageSchema, await states.statesAfter(...question)),
        fieldOf: async (id) => overTheWire(fieldSchema, await states.fieldOf(id)),
      },
      onReport(report) {
        carried.reports.push(report);
        return listener.onReport(overTheWire(reportSchema, report));
      },
    });
  }

  submit(bundle) {
    carried.bundles.push(bundle);
    return super.submit(overTheWire(bundleSchema, bundle));
  }
}

const coordinator = await Coordinator.start(await emptyDatabase(), new EncodingQueue(1));
afterAll(() => coordinator.close());

describe('the messages of the embedded queue', () => {
  async function carry(starting) {
    const { campaign, states } = await finish(coordinator, (await starting).id);
    expect(carried.faults).toEqual([]);
    expect(campaign.runs.converged).toBeGreaterThan(0);
    return states;
  }

  const COPOLYMER = { functional: 'ohta-kawasaki', epsilon: 0.4, sigma: 1, mass: 0.18 };

  it.each([
    ['a sweep between walls', { dim: 2, epsilon: 0.08, mass: [0, 0.2], boundary: 'no-flux', runs: 3 }],
    ['searches', { dim: 2, epsilon: 0.07, mass: 0.3, runs: 8, connect: true }],
    ['a crystal in a fixed box', { ...COPOLYMER, dim: 2, lengths: [4.6, 8], runs: 2 }],
    ['a relaxed cell', { ...COPOLYMER, dim: 2, cell: 'free', runs: 2 }],
  ])('pass the strict schemas for %s', (_, input) => carry(coordinator.launch({ ...input, seed: 1 })));

  it('pass them for an import', async () => {
    const values = Float64Array.from({ length: 128 }, (_, at) => Math.tanh((0.25 - Math.abs(at / 128 - 0.5)) / 0.07));
    await carry(coordinator.import({ shape: [128], lengths: [1], values }, { epsilon: 0.05 }));
  });

  it('pass them for a followed state, and for fronts between two', async () => {
    const [uniform] = await carry(coordinator.launch({ dim: 1, epsilon: 0.2, runs: 1, seed: 1 }));
    await carry(coordinator.follow(uniform.id, { along: 'epsilon=0.2:0.14', switches: [1] }));
    expect(carried.bundles.some(({ task }) => task.isFork)).toBe(true);
    expect(carried.bundles.some(({ task }) => task.search?.front)).toBe(true);
  });

  it('have included every kind of task', () => {
    const kinds = new Set(carried.bundles.map(({ task }) => task.kind));
    expect([...kinds]).toEqual(expect.arrayContaining(['start', 'relax', 'search', 'certify']));
  });

  it('are refused with a key that the schema lacks, where it would otherwise vanish', () => {
    const report = structuredClone(carried.reports.find(({ trails }) => trails[0].stops[0].kind === 'landed'));
    report.trails[0].stops[0].landing.summary.topology.forgotten = true;
    expect(reportSchema.safeParse(report).error.issues).toMatchObject([{ keys: ['forgotten'] }]);
  });
});

describe('the protos', () => {
  const folder = new URL('../../proto/ritzscape/v1/', import.meta.url);
  const protos = readdirSync(folder)
    .map((name) => readFileSync(new URL(name, folder), 'utf8'))
    .join('');

  it.each([
    ['Topology', topologySchema],
    ['Crystal', crystalSchema],
    ['State', certificateSchema],
    ['State', crystalSchema],
    ['Alignment', alignmentSchema],
    ['HistoryPoint', historyPointSchema],
    ['NetworkReport', networkReportSchema],
    ['InputReport', inputReportSchema],
    ['Worker', workerSchema],
  ])('give %s a field for each key of its schema', (name, schema) => {
    const [, body] = new RegExp(`^message ${name} \\{(.*?)^\\}`, 'ms').exec(protos);
    const fields = [...body.matchAll(/(\w+) = \d+/g)].map(([, field]) =>
      field.replace(/_(.)/g, (_, letter) => letter.toUpperCase()),
    );
    expect(fields).toEqual(expect.arrayContaining(Object.keys(schema.shape)));
  });
});
