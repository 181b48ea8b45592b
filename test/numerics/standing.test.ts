import { describe, expect, it } from 'vitest';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { freshStarts } from '../../services/landscape/strategies/fresh-starts.ts';
import { weighLowest } from '../../services/model/standing.ts';
import { restOf, runsFrom } from '../../services/model/wave.ts';

const scope = { epsilons: [0.1], masses: [0], runsEach: 32 };
const reach = (hits, others) => ({ seed: 1, scope, ended: 32, firstRun: 0, hits, idleHops: 0, ...others });
const weigh = (reaches, leastEnergy = 1) =>
  weighLowest('p', { problemId: 'p', stateId: 's', name: 'droplet', energy: 1, leastEnergy, tiedIds: [], reaches });

describe('the lowest state', () => {
  it.each([
    ['two random starts', [reach({ random: 2 })], 2, undefined],
    ['a guess and a random start', [reach({ random: 1, guess: 1 }, { firstRun: 20 })], 2, undefined],
    ['one start in each of two seeds', [reach({ random: 1 }), reach({ random: 1 }, { seed: 2 })], 2, undefined],
    ['one random start', [reach({ random: 1 })], 1, 'once'],
    ['one start, in a campaign run twice', [reach({ random: 1 }), reach({ random: 1 })], 1, 'once'],
    ['one guess, under two seeds', [reach({ guess: 1 }), reach({ guess: 1 }, { seed: 2 })], 1, 'once'],
    ['one start, and its own continuation come back', [reach({ random: 1, continued: 2 })], 3, 'once'],
    ['one file, given twice', [reach({ imported: 2 })], 2, 'once'],
    ['two hops', [reach({ hop: 2 })], 2, 'once'],
    ['a hop, and then a few that came back', [reach({ hop: 1 }, { idleHops: 7 })], 1, 'once'],
    ['a hop, and then many that came back', [reach({ hop: 1 }, { idleHops: 8 })], 1, undefined],
    ['late starts alone', [reach({ random: 3 }, { firstRun: 16 })], 3, 'falling'],
    [
      'early starts, in a campaign that went on to search',
      [reach({ random: 3 }, { firstRun: 15, ended: 99 })],
      3,
      undefined,
    ],
  ])('weighs %s', (_, reaches, hits, doubt) => {
    const lowest = weigh(reaches);
    expect([lowest.hits, lowest.doubt]).toEqual([hits, doubt]);
  });

  it('is in doubt, however often reached, if a saddle point lies below it', () => {
    expect(weigh([reach({ random: 30 }, { idleHops: 50 })], 0.99).doubt).toBe('saddle');
  });

  it('has an entry even where no state is stable', () => {
    expect(weighLowest('p')).toEqual({ problemId: 'p', hits: 0, reachedBy: [], idleHops: 0 });
  });
});

describe('the turns of guesses', () => {
  const BLEND = {
    functional: 'flory-huggins',
    dim: 2,
    kappa: 1,
    chi: 2.5,
    lengths: 64,
    mass: 0.19,
    boundary: 'no-flux',
  };
  function waveOf(input, started) {
    const { problem, scope, settings } = planCampaign({ ...BLEND, ...input });
    const tallies = async () => [{ started, basins: [] }];
    return freshStarts({ problems: [{ id: 'p', problem }], scope, settings, tallies });
  }
  const startsOf = async (input, started = 0) =>
    runsFrom(await waveOf(input, started), 0, 1000).map(({ start }) => start);

  it('leave the total as asked, and most runs random', async () => {
    for (const runs of [1, 2, 3, 8, 32]) {
      const starts = await startsOf({ runs });
      const guesses = starts.filter(({ kind }) => kind === 'guess').length;
      expect(starts).toHaveLength(runs);
      expect(guesses).toBeLessThanOrEqual(runs / 3);
      expect(guesses).toBeGreaterThanOrEqual(Number(runs >= 3));
    }
    expect(await startsOf({ runs: 32, starts: 'random' })).toEqual(Array(32).fill({ kind: 'random' }));
  });

  it('are the same when a campaign is extended, and when its rows are written late', async () => {
    const whole = await startsOf({ runs: 20 });
    const guessesIn = (entries) => entries.filter(({ kind }) => kind === 'guess');
    for (let first = 1; first < 20; first++) {
      expect([...(await startsOf({ runs: first })), ...(await startsOf({ runs: 20 }, first))]).toEqual(whole);
      const rest = restOf(await waveOf({ runs: 20 }, 0), first).flatMap(({ start, count }) => Array(count).fill(start));
      expect(rest).toHaveLength(20 - first);
      expect(guessesIn(rest)).toEqual(guessesIn(whole.slice(first)));
    }
  });
});
