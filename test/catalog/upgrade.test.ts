import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Coordinator } from '../../services/coordinator/coordinator.ts';
import { rangeOf } from '../../services/field/statistics.ts';
import { finish } from '../support/catalog.ts';
import { recordOf } from './releases/record.mjs';
import { WAYS } from './releases/ways.ts';

// Each release itself wrote its folder there, through releases/make.mjs.
const RELEASES = ['c891948', '68c53eb'];

function near(value, relative) {
  return expect.toSatisfy((actual) => Math.abs(actual - value) <= relative * Math.abs(value), `near ${value}`);
}

/** A name may gain a suffix, such as " #2" where two states shared it. */
function startingWith(name) {
  return expect.toSatisfy((actual) => actual.startsWith(name), `starts with "${name}"`);
}

/** The record, with the names in it free to gain a suffix. An archive's boundaries are solved for again. */
function loosened(recorded) {
  return JSON.parse(JSON.stringify(recorded), (key, value) => {
    if (['name', 'from', 'to'].includes(key) && typeof value === 'string') return startingWith(value);
    const isSolvedCrossing = value?.between && value.energyDensity;
    return isSolvedCrossing
      ? { ...value, at: near(value.at, 1e-4), energyDensity: near(value.energyDensity, 1e-6) }
      : value;
  });
}

/** What a campaign came to, short of the digits that another processor rounds differently. */
function outcomeOf({ states, runs, transitions }) {
  return {
    states: states.map(({ id, name, hits, guidedHits, visits, foundBy }) => [
      id,
      name,
      hits,
      guidedHits,
      visits,
      foundBy,
    ]),
    runs: runs.map(({ origin, sourceStateId, search, saddles, stateId }) => [
      origin,
      sourceStateId,
      search,
      saddles,
      stateId,
    ]),
    transitions: transitions.map(({ saddleId, ends }) => [saddleId, ends]),
  };
}

function sum(items, key) {
  return items.reduce((total, item) => total + item[key], 0);
}

describe.each(RELEASES.flatMap((release) => Object.keys(WAYS).map((way) => [way, release])))(
  'the %s of release %s',
  (way, release) => {
    const fixtures = `test/catalog/releases/${release}`;
    const { inputs, opened, resumed } = JSON.parse(readFileSync(`${fixtures}/record.json`, 'utf8'));
    const isFirst = release === 'c891948';
    let catalog: Coordinator;
    let found: typeof opened;
    beforeAll(async () => {
      catalog = await WAYS[way](fixtures);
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
      expect(renamed).toMatchObject(isFirst ? [{ id: 's-efa7fd793d', name: '2 droplets, phase -1 #2' }] : []);
    });

    if (!isFirst) {
      it.each(['transitions', 'edges'])('keeps its %s', (part) => {
        expect(found[part]).toMatchObject(opened[part]);
      });

      it('evaluates its states as they were', () => {
        for (const { id, energyError } of opened.states) {
          // A state that is a network is evaluated in float32.
          const digits = energyError === undefined ? 9 : 5;
          expect(found.stateValues[id]).toEqual(opened.stateValues[id].map((value) => expect.closeTo(value, digits)));
        }
      });
    }

    it('keeps its coverage, though an estimate may be withheld', () => {
      for (const [id, recorded] of Object.entries(opened.coverage)) {
        expect(found.coverage[id]).toMatchObject(recorded.map(({ estimatedStates, ...kept }) => kept));
        for (const [at, { estimatedStates }] of found.coverage[id].entries())
          expect([undefined, recorded[at].estimatedStates]).toContain(estimatedStates);
      }
    });

    it('gains the range of each field', async () => {
      for (const { id, problem, fields } of found.states) {
        const { min, max } = rangeOf((await catalog.field(id)).values);
        expect(Object.values(fields)).toEqual([{ mean: problem.mass, min, max }]);
      }
    });

    it('keeps every bit of its fields', () => {
      expect(found.fields).toEqual(opened.fields);
    });

    it('evaluates its trained networks as they were', () => {
      for (const [id, values] of Object.entries(opened.networkValues))
        expect(found.networkValues[id]).toEqual(values.map((value) => expect.closeTo(value, 9)));
    });

    it.each([resumed].flat())(
      "resumes $campaign.name, counts each run once, and reaches the release's states",
      async (expected) => {
        const { id, runs: counts } = expected.campaign;
        const { campaign, states, runs } = await finish(catalog, (await catalog.resume(id)).id);
        expect(campaign).toMatchObject({ status: 'completed', runs: counts });
        expect(runs).toHaveLength(counts.total);
        expect(runs.slice(0, opened.runs[id].length)).toMatchObject(
          opened.runs[id].map((run) => (run.status === 'pending' ? { id: run.id, status: 'converged' } : run)),
        );
        expect(sum(states, 'hits')).toBe(counts.total);
        expect(states).toMatchObject(
          expected.states.map(({ energy, morphology, stability }) => ({
            energy: near(energy, 1e-6),
            morphology,
            stability,
          })),
        );
        expect(states.map((state) => state.id)).toEqual(
          expect.arrayContaining(opened.campaignStates[id].map((state) => state.id)),
        );

        // The first release's record has no more than that.
        if (isFirst) return;
        const transitions = await catalog.transitions({ campaignId: id });
        expect(outcomeOf({ states, runs, transitions })).toEqual(outcomeOf(expected));
      },
    );

    // Every way has just been shown to give the same states, so for later releases one is enough.
    it.each(isFirst || way === 'folder' ? inputs : [])(
      'lands a new campaign like $name on the old problems and states',
      async (input) => {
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
      },
    );
  },
);
