import { describe, expect, it } from 'vitest';
import { estimateCoverage, nextBatchSize } from '../../services/landscape/survey/coverage.ts';
import { phaseDiagrams } from '../../services/landscape/survey/phase-diagram.ts';
import { describeCoverage, describeUnseen } from '../../services/model/describe.ts';
import { Random } from '../../services/model/random.ts';

const TRIALS = 600;
const random = new Random(7, 'basins');
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function landscapeOf(sizes) {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  return sizes.map((size, index) => ({ stateId: `s-${index}`, weight: size / total }));
}

const runsIn = (hits) => [...hits.values()].flat().length;

/** For each state, the runs that ended on it. */
function draw(landscape, runs, hits = new Map(), source = random) {
  const first = runsIn(hits);
  for (let run = 0; run < runs; run++) {
    const { stateId } = source.weighted(landscape);
    hits.set(stateId, [...(hits.get(stateId) ?? []), first + run]);
  }
  return hits;
}

function basinsOf(hits) {
  const half = runsIn(hits) / 2;
  return [...hits].map(([stateId, runs]) => ({
    stateId,
    hits: runs.length,
    lateHits: runs.filter((run) => run >= half).length,
  }));
}

const unseenIn = (landscape, hits) =>
  landscape.reduce((sum, { stateId, weight }) => sum + (hits.has(stateId) ? 0 : weight), 0);

const LANDSCAPES = {
  equal: landscapeOf(Array(30).fill(1)),
  geometric: landscapeOf(Array.from({ length: 30 }, (_, rank) => 0.7 ** rank)),
  'long-tailed': landscapeOf(Array.from({ length: 100 }, (_, rank) => (rank + 1) ** -1.5)),
};

it.each(Object.entries(LANDSCAPES))(
  'gives the true chance of something new on %s basins, on average',
  (_, landscape) => {
    const samples = Array.from({ length: TRIALS }, () => draw(landscape, 60));
    const estimated = mean(samples.map((hits) => estimateCoverage(basinsOf(hits)).unseenChance));
    expect(Math.abs(estimated / mean(samples.map((hits) => unseenIn(landscape, hits))) - 1)).toBeLessThan(0.1);
  },
);

describe.each(Object.entries(LANDSCAPES))('on %s basins', (name, landscape) => {
  it.each([2, 8, 30, 300])('bounds the true chance of something new 95 times in 100, after %i runs', (runs) => {
    const source = new Random(runs, name);
    const holds = Array.from({ length: TRIALS }, () => {
      const hits = draw(landscape, runs, new Map(), source);
      return Number(unseenIn(landscape, hits) <= estimateCoverage(basinsOf(hits)).unseenBound);
    });
    expect(mean(holds)).toBeGreaterThanOrEqual(0.95);
  });
});

it.each([
  [0, 4, 1 - 0.05 ** (1 / 4)],
  [0, 100, 1 - 0.05 ** (1 / 100)],
  // The 95% quantile of the beta distribution with parameters 3 and 8.
  [2, 10, 0.5069013],
])("gives Clopper and Pearson's bound for %i new states in the last %i runs", (finds, late, bound) => {
  const rare = Array.from({ length: finds }, (_, index) => ({ stateId: `s-${index}`, hits: 1, lateHits: 1 }));
  const common = { stateId: 'common', hits: 2 * late - finds, lateHits: late - finds };
  expect(estimateCoverage([common, ...rare]).unseenBound).toBeCloseTo(bound, 6);
});

it('does not estimate the number of states while most were seen only once', () => {
  const basins = [40, 1, 1].map((hits, index) => ({ stateId: `s-${index}`, hits, lateHits: hits >> 1 }));
  expect(estimateCoverage(basins).estimatedStates).toBeUndefined();
});

it.each([0, 2, 5])('holds the true share of basin %i in its interval 95 times in 100', (rank) => {
  const { stateId, weight } = LANDSCAPES.geometric[rank];
  const holds = Array.from({ length: TRIALS }, () => {
    const basin = estimateCoverage(basinsOf(draw(LANDSCAPES.geometric, 150))).basins.find(
      (each) => each.stateId === stateId,
    );
    return Number(basin?.low <= weight && weight <= basin.high);
  });
  expect(Math.abs(mean(holds) - 0.95)).toBeLessThan(0.025);
});

it('estimates the number of states where basins split the whole at random', () => {
  const samples = Array.from({ length: TRIALS }, () =>
    draw(landscapeOf(Array.from({ length: 20 }, () => -Math.log(random.uniform()))), 80),
  );
  expect(mean(samples.map((hits) => hits.size))).toBeLessThan(17);
  expect(Math.abs(mean(samples.map((hits) => estimateCoverage(basinsOf(hits)).estimatedStates)) - 20)).toBeLessThan(1);
});

it.each(Object.entries(LANDSCAPES))(
  'stops on %s basins with about the chance asked for still unseen',
  (_, landscape) => {
    const scope = { runsEach: 5000, untilUnseen: 0.03, minRuns: 34 };
    const left = Array.from({ length: 200 }, () => {
      const hits = new Map();
      for (let started = 0, batch = 1; batch > 0; started += batch) {
        batch = nextBatchSize(scope, { started, basins: basinsOf(hits) });
        draw(landscape, batch, hits);
      }
      return unseenIn(landscape, hits);
    });
    expect(mean(left)).toBeGreaterThan(0.015);
    expect(mean(left)).toBeLessThan(0.055);
  },
);

it('finds a ground state that is lowest only between two points of a sweep, and passes over saddles', () => {
  const lines = { a: [0, 10, 20], b: [3, 3, 13], c: [10, 0, 9], d: [-1, -1, -1], e: [undefined, undefined, 1] };
  const groups = [0, 1, 2].map((mass) => ({
    problem: { mass, epsilon: 1 },
    states: Object.entries(lines).flatMap(([name, energies]) =>
      energies[mass] === undefined
        ? []
        : [{ id: name + mass, shape: name, energy: energies[mass], stability: name === 'd' ? 'saddle' : 'minimizer' }],
    ),
  }));
  expect(phaseDiagrams({ epsilons: [1], masses: [0, 1, 2] }, groups)[0].crossings).toMatchObject([
    { from: 'a', to: 'b', at: 0.3, isInterpolated: true },
    { from: 'b', to: 'c', at: 0.7, isInterpolated: true },
    { from: 'c', to: 'e', between: [1, 2], isInterpolated: false },
  ]);
});

it('shows the chance of a new state as a bound, rounded up and never zero', () => {
  expect(describeUnseen(estimateCoverage([{ stateId: 's-0', hits: 8, lateHits: 4 }]))).toBe('≤ 53%');
  expect(describeUnseen({ runs: 8, unseenBound: 0.25 })).toBe('≤ 25%');
  expect(describeUnseen({ runs: 90_000, unseenBound: 6.61e-5 })).toBe('≤ 0.0067%');
});

it.each([[[1]], [[1, 1, 1]], [[2]], [[2, 1]]])('gives no chance or bound of 100%% after the hits %j', (counts) => {
  const basins = counts.map((hits, index) => ({ stateId: `s-${index}`, hits, lateHits: hits === 1 ? 1 : 0 }));
  expect(describeCoverage(estimateCoverage(basins))).not.toContain('100%');
});
