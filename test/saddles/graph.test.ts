import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { symmetriesOf } from '../../services/energy/symmetry/find.ts';
import { shellRandomValues } from '../../services/field/random-field.ts';
import { differenceNorms } from '../../services/field/statistics.ts';
import { align } from '../../services/field/symmetry.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { compareAligned } from '../../services/landscape/identity/compare.ts';
import { fingerprintOf } from '../../services/landscape/identity/fingerprint.ts';
import { nextSearches } from '../../services/landscape/survey/next-searches.ts';
import { joinedGroups, lowestRoute } from '../../services/model/graph.ts';
import { fieldIn } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';

it('gives the route whose highest saddle is lowest, as a search of all routes does', () => {
  const end = fc.integer({ min: 0, max: 6 });
  const links = fc.array(fc.tuple(end, end, fc.integer({ min: 10, max: 30 })), { maxLength: 12 });
  fc.assert(
    fc.property(links, end, end, (given, from, to) => {
      // A state's id is its energy.
      const transitions = given.map(([a, b, energy], at) => ({
        saddleId: `t${at}`,
        energy,
        ends: [`${a}`, `${b}`],
        barriers: [energy - a, energy - b],
      }));
      const best = (at, seen) =>
        at === to
          ? from
          : Math.min(
              ...given
                .filter((link) => link.slice(0, 2).includes(at))
                .map(([a, b, energy]) => {
                  const next = a === at ? b : a;
                  return seen.includes(next) ? Infinity : Math.max(energy, best(next, [...seen, next]));
                }),
            );
      const route = lowestRoute(transitions, `${from}`, `${to}`);
      expect(route?.barrier ?? Infinity).toBe(best(from, [from]) - from);
      if (!route) return;
      const stops = [`${from}`, ...route.transitions.map(({ ends }) => ends[1])];
      expect(route.transitions.map(({ ends }) => ends[0])).toEqual(stops.slice(0, -1));
      expect(stops.at(-1)).toBe(`${to}`);
      for (const { energy, ends, barriers } of route.transitions)
        expect(barriers).toEqual(ends.map((id) => energy - Number(id)));
    }),
    { seed: 1, numRuns: 300 },
  );
});

it.each(['periodic', 'no-flux'])(
  'has fingerprints that no symmetry changes, and that bound the distance: %s',
  (boundary) => {
    const { problem } = planCampaign({ dim: 2, epsilon: 0.05, mass: 0, boundary });
    const random = new Random(1, 'fields');
    const box = fieldIn(problem, [32, 32], new Float64Array());
    const [a, b] = [0, 1].map(() => ({ ...box, values: shellRandomValues(box, 0.5, 0.2, random) }));
    const apart = (first, second) => {
      const prints = [first, second].map((field) => fingerprintOf(problem, field));
      return differenceNorms(prints[0], prints[1]).l2 * Math.sqrt(prints[0].length);
    };
    const shift = boundary === 'periodic' ? [0.3, 0.11] : [0, 0];
    for (const symmetry of symmetriesOf(problem))
      expect(apart(a, align(a, { ...symmetry, shift }, [48, 48]))).toBeLessThan(1e-10);
    expect(apart(a, b)).toBeGreaterThan(0.05);
    expect(apart(a, b)).toBeLessThan(compareAligned(problem, a, b).l2);
  },
);

describe('on a made-up landscape of minimizers in a row', () => {
  /** `joins` says whether a path between two finds a saddle. */
  async function connectAll(count, joins) {
    const minimizer = (at) => ({ id: `${at}.`, energy: at / count, morseIndex: 0, isUniform: false, isOriginal: true });
    const record = { nodes: Array.from({ length: count }, (_, at) => minimizer(at)), searches: [] };
    const links = new Map();
    const goal = { kind: 'connect', lowest: 2000, maxIndex: 1, neighbours: 4 };
    // In clumps of five, so that nearest neighbours alone join too little.
    const place = (id) => Number(id) + 10 * Math.floor(Number(id) / 5);
    const distances = async () => (a, b) => Math.abs(place(a) - place(b));
    for (;;) {
      const wave = await nextSearches({ record, goal, uniforms: [false], distances });
      if (wave.length === 0) break;
      for (const { sourceStateId, search } of wave) {
        let stateId = search.kind === 'downhill' ? links.get(sourceStateId).ends[search.side] : null;
        if (search.kind === 'between' && joins(search)) {
          stateId = `${sourceStateId}-${search.targetStateId}`;
          if (!links.has(stateId)) record.nodes.push({ id: stateId, energy: 2, morseIndex: 1 });
          links.set(stateId, { ends: [sourceStateId, search.targetStateId] });
        }
        record.searches.push({ sourceStateId, search, stateId });
      }
    }
    const ids = record.nodes.slice(0, count).map(({ id }) => id);
    return {
      paths: record.searches.filter(({ search }) => search.kind === 'between').length,
      groups: joinedGroups(ids, [...links.values()]).length,
    };
  }

  it('joins them all, with work in proportion to their number', async () => {
    const [few, many] = [await connectAll(25, () => true), await connectAll(200, () => true)];
    expect([few.groups, many.groups]).toEqual([1, 1]);
    expect(many.paths / few.paths).toBeLessThan(9);
  });

  it('tries further alignments where the nearest fails', async () => {
    expect((await connectAll(10, ({ alignment }) => alignment === 1)).groups).toBe(1);
  });

  it('gives up in bounded work where nothing joins', async () => {
    expect(await connectAll(60, () => false)).toEqual({
      groups: 60,
      paths: expect.toSatisfy((paths) => paths < 20 * 60),
    });
  });
});
