import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { Pace } from '../../services/coordinator/running/pace.ts';
import { product } from '../../services/model/problem.ts';
import { bytesOf, withoutRepeats, withRepeats } from '../../services/queue/nats/flat-axes.ts';
import { serveStates, statesOver } from '../../services/queue/nats/state-service.ts';

const LARGE = 8 * 64 ** 3;

afterEach(() => vi.restoreAllMocks());

function paceAfter(runs, founded) {
  const pace = new Pace();
  for (let run = 0; run < runs; run++) pace.noteStart({ stops: [{ kind: 'known', seconds: 0.3 }] });
  for (let state = 0; state < founded; state++) pace.noteVerdict(true);
  return pace;
}

it('holds a large cluster back while copies of a common state wait, and lets it go once they are matched', () => {
  expect(paceAfter(0, 0).mostAtOnce(1000, LARGE, 0)).toBeLessThan(20);
  expect(paceAfter(48, 1).mostAtOnce(1000, LARGE, 16)).toBeLessThan(4);
  expect(paceAfter(48, 3).mostAtOnce(1000, LARGE, 0)).toBeGreaterThan(150);
  expect(paceAfter(300, 3).mostAtOnce(1000, LARGE, 0)).toBeGreaterThan(1000);
});

it('does not hold back a laptop, small fields, a rich landscape, or a cluster that meets a rare state', () => {
  expect(paceAfter(48, 1).mostAtOnce(8, LARGE, 32)).toBeGreaterThan(16);
  expect(paceAfter(0, 0).mostAtOnce(1000, 8 * 64 ** 2, 0)).toBeGreaterThan(200);
  expect(paceAfter(500, 200).mostAtOnce(1000, LARGE, 300)).toBeGreaterThan(1000);
  expect(paceAfter(100_000, 5).mostAtOnce(1000, LARGE, 30)).toBeGreaterThan(1000);
});

it('opens up for runs that take long, but not for workers that come late', () => {
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  const pace = new Pace();
  clock.mockReturnValue(3_600_000);
  expect(pace.mostAtOnce(1000, LARGE, 0)).toBeLessThan(20);
  clock.mockReturnValue(3_640_000);
  expect(pace.mostAtOnce(1000, LARGE, 0)).toBeGreaterThan(1000);
});

const axes = fc.array(fc.record({ side: fc.integer({ min: 1, max: 5 }), isFlat: fc.boolean() }), {
  minLength: 1,
  maxLength: 4,
});

function samplesOn(given) {
  const shape = given.map(({ side }) => side);
  const values = new Float64Array(product(shape)).map((_, at) =>
    given.reduce((sum, { side, isFlat }, axis) => {
      const index = Math.floor(at / product(shape.slice(axis + 1))) % side;
      return sum + (isFlat ? 0 : index * 7 ** axis);
    }, 0.1),
  );
  return { shape, values };
}

it('leaves out exactly the axes along which a field repeats, and restores it bit for bit', () => {
  fc.assert(
    fc.property(axes, (given) => {
      const { shape, values } = samplesOn(given);
      const short = withoutRepeats(values, shape);
      expect(short.kept).toEqual(given.map(({ side, isFlat }) => (isFlat ? 1 : side)));
      expect(bytesOf(withRepeats(short.values, short.kept, shape))).toEqual(bytesOf(values));
    }),
    { seed: 1, numRuns: 100 },
  );
  expect(withoutRepeats(Float64Array.of(0, 0, 0, -0), [2, 2]).kept).toEqual([2, 2]);
});

/** Requests go straight to the subscriber. */
function loopback(max_payload) {
  let serve: (error: null, message: object) => void;
  return {
    info: { max_payload },
    subscribe: (_, { callback }) => {
      serve = callback;
    },
    request: (_, question) =>
      new Promise((resolve) => serve(null, { json: () => JSON.parse(question), respond: (data) => resolve({ data }) })),
  };
}

it('gives a worker the field that the catalog has, wherever its chunks are cut', async () => {
  await fc.assert(
    fc.asyncProperty(axes, fc.integer({ min: 13, max: 300 }), async (given, chunkBytes) => {
      const field = { ...samplesOn(given), lengths: given.map(() => 1), walls: given.map(({ isFlat }) => isFlat) };
      const connection = loopback(1024 + chunkBytes);
      serveStates(connection, 'states', { fieldOf: async (id) => (id === 's-1@2' ? field : undefined) });
      expect(await statesOver(connection, 'states').fieldOf('s-1@2')).toStrictEqual(field);
      expect(await statesOver(connection, 'states').fieldOf('s-2')).toBeUndefined();
    }),
    { seed: 1, numRuns: 30 },
  );
});
