import { createReadStream, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { FolderLock, openEmbedded, openPostgres } from '../../services/coordinator/storage.ts';
import { SILENT_LOG } from '../../services/model/log.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';
import { scratchFolder } from '../support/processes.ts';
import { startPostgres } from '../support/servers.ts';
import { recordOf, unpackFolder } from './releases/record.mjs';

// The release itself wrote these, through releases/make.mjs.
const RELEASE = 'test/catalog/releases/c891948';
const { inputs, opened, resumed } = JSON.parse(readFileSync(`${RELEASE}/record.json`, 'utf8'));

function start(database) {
  return Coordinator.start(database, new LocalQueue(2));
}

async function restoredInto(database) {
  const catalog = await start(database);
  await catalog.restore(createReadStream(`${RELEASE}/archive.gz`));
  return catalog;
}

const WAYS = {
  folder: async () =>
    start(await openEmbedded(FolderLock.acquire(unpackFolder(`${RELEASE}/folder.tar.br`, scratchFolder())))),
  archive: async () => restoredInto(await emptyDatabase()),
  'archive in Postgres': async () =>
    restoredInto(await openPostgres(await (await startPostgres()).newDatabase(), SILENT_LOG, () => {})),
};

function near(value, relative) {
  return expect.toSatisfy((actual) => Math.abs(actual - value) <= relative * Math.abs(value), `near ${value}`);
}

/** A name may gain a suffix, such as " #2" where two states shared it. */
function startingWith(name) {
  return expect.toSatisfy((actual) => actual.startsWith(name), `starts with "${name}"`);
}

/** The record, with the names in it free to gain a suffix. */
function loosened(recorded) {
  const isName = (key, value) => ['name', 'from', 'to'].includes(key) && typeof value === 'string';
  return JSON.parse(JSON.stringify(recorded), (key, value) => (isName(key, value) ? startingWith(value) : value));
}

function sum(items, key) {
  return items.reduce((total, item) => total + item[key], 0);
}

describe.each(Object.keys(WAYS))('the %s of release c891948', (way) => {
  let catalog: Coordinator;
  let found: typeof opened;
  beforeAll(async () => {
    catalog = await WAYS[way]();
    found = await recordOf(catalog);
  });
  afterAll(() => catalog?.close());

  it.each(['problems', 'campaigns', 'runs', 'campaignStates', 'histories'])('keeps its %s', (part) => {
    expect(found[part]).toMatchObject(opened[part]);
  });

  it.each(['states', 'phaseDiagrams'])('keeps its %s, under the names they had', (part) => {
    expect(found[part]).toMatchObject(loosened(opened[part]));
  });

  it('numbers the later of two states that shared a name, and no other', () => {
    const renamed = found.states.filter(({ name }, at) => name !== opened.states[at].name);
    expect(renamed).toMatchObject([{ id: 's-efa7fd793d', name: '2 droplets, phase -1 #2' }]);
  });

  it('keeps its coverage, though an estimate may be withheld', () => {
    for (const [id, recorded] of Object.entries(opened.coverage)) {
      expect(found.coverage[id]).toMatchObject(recorded.map(({ estimatedStates, ...kept }) => kept));
      for (const [at, { estimatedStates }] of found.coverage[id].entries())
        expect([undefined, recorded[at].estimatedStates]).toContain(estimatedStates);
    }
  });

  it('keeps every bit of its fields', () => {
    expect(found.fields).toEqual(opened.fields);
  });

  it('evaluates its trained networks as they were', () => {
    for (const [id, values] of Object.entries(opened.networkValues))
      expect(found.networkValues[id]).toEqual(values.map((value) => expect.closeTo(value, 9)));
  });

  it("resumes its interrupted campaign, counts each run once, and reaches the release's states", async () => {
    const { id, runs: counts } = resumed.campaign;
    const { campaign, states, runs } = await finish(catalog, (await catalog.resume(id)).id);
    expect(campaign).toMatchObject({ status: 'completed', runs: counts });
    expect(runs).toMatchObject(
      opened.runs[id].map((run) => (run.status === 'pending' ? { id: run.id, status: 'converged' } : run)),
    );
    expect(sum(states, 'hits')).toBe(counts.total);
    expect(states).toMatchObject(
      resumed.states.map(({ energy, morphology, stability }) => ({
        energy: near(energy, 1e-6),
        morphology,
        stability,
      })),
    );
    expect(states.map((state) => state.id)).toEqual(
      expect.arrayContaining(opened.campaignStates[id].map((state) => state.id)),
    );
  });

  it.each(inputs)('lands a new campaign like $name on the old problems and states', async (input) => {
    const old = opened.campaigns.find(({ name }) => name === input.name);
    const { campaign, states, runs } = await finish(catalog, (await catalog.launch(input)).id);
    expect(campaign).toMatchObject({ status: 'completed', problemId: old.problemId });
    const problemsOf = (each) => new Set(each.map(({ problemId }) => problemId));
    expect(problemsOf(runs)).toEqual(problemsOf(opened.runs[old.id]));

    // Today's starts may reach a state that the release missed, but not an old one under a new id.
    const isOld = ({ id }) => id in opened.fields;
    const hasOldEnergy = ({ problemId, energy }) =>
      opened.states.some((state) => state.problemId === problemId && Math.abs(energy / state.energy - 1) < 1e-6);
    expect(problemsOf(states.filter(isOld))).toEqual(problemsOf(runs));
    expect(states.filter((state) => !isOld(state) && hasOldEnergy(state))).toEqual([]);
  });
});
