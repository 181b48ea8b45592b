import { expect, it } from 'vitest';
import { lowestRoute } from '../../services/model/graph.ts';
import { mergeTrees } from '../../services/model/merge-tree.ts';
import { drawByIndex } from '../../services/pictures/state-graph/by-index.ts';
import { drawDisconnectivity } from '../../services/pictures/state-graph/disconnectivity.ts';
import { syntheticGraph } from './synthetic-graph.ts';

const LARGE = syntheticGraph(500, { apart: 20, lone: 6 });
const black = () => '#000';
const wordsOf = ({ tag, children }) =>
  tag === 'text' ? children : children.flatMap((each) => (each.tag ? wordsOf(each) : []));

it('joins each minimizer at the highest saddle of its lowest route to a deeper one', () => {
  const { states, transitions } = syntheticGraph(40, { seed: 2, apart: 4, lone: 2 });
  const trees = mergeTrees(states, transitions);
  expect(trees.map(({ length }) => length)).toEqual([34, 4, 1, 1]);
  for (const { state, joins } of trees.flat()) {
    const deeper = states.filter(({ energy }) => energy < state.energy);
    const barriers = deeper.flatMap(({ id }) => lowestRoute(transitions, state.id, id)?.barrier ?? []);
    expect((joins?.energy ?? Number.POSITIVE_INFINITY) - state.energy).toBeCloseTo(Math.min(...barriers), 12);
  }
});

it('keeps the barriers of the lowest minimizers when the rest are left out', () => {
  const joinsOf = (lowest) =>
    new Map(
      mergeTrees(LARGE.states, LARGE.transitions, lowest).flatMap((tree) =>
        tree.map(({ state, joins }) => [state, joins]),
      ),
    );
  const all = joinsOf();
  expect(joinsOf(20)).toEqual(new Map(LARGE.states.slice(0, 20).map((state) => [state, all.get(state)])));
});

it('orders 500 minimizers so that no lines cross', () => {
  const branches = mergeTrees(LARGE.states, LARGE.transitions).flat();
  const places = new Map(branches.map(({ state }, place) => [state.id, place]));
  const crossed = branches.flatMap(({ joins }, place) => {
    const [from, to] = [place, places.get(joins?.deeperId) ?? place].sort((a, b) => a - b);
    return branches.slice(from + 1, to).filter((between) => !(between.joins?.energy <= joins.energy));
  });
  expect([places.size, crossed]).toEqual([500, []]);
});

it('gives each of 500 minimizers a column of its own, names the feet of the funnels, and counts the groups', () => {
  const { spots, picture, height } = drawDisconnectivity(LARGE, black, 1180);
  const columns = spots.filter(({ kind }) => kind === 'state').map(({ at }) => at[0]);
  expect([columns.length, spots.length]).toEqual([500, 500 + 492]);
  expect(Math.min(...columns.slice(1).map((x, place) => x - columns[place]))).toBeGreaterThan(2);
  expect(spots.filter(({ at: [x, y] }) => !(x > 0 && x < 1180 && y > 0 && y < height))).toEqual([]);
  const feet = ['droplet', 'lamellar', 'mixed'].map(
    (each) => LARGE.states.find(({ morphology }) => morphology === each).name,
  );
  expect(wordsOf(picture)).toEqual(expect.arrayContaining([...feet, 'no known way out: 8 separate groups']));
  const widened = wordsOf(drawDisconnectivity(LARGE, black, 8 * 1180).picture);
  expect(LARGE.states.filter(({ name }) => !widened.includes(name))).toEqual([]);
});

it.each([0, 1])('draws %i minimizers with no transitions', (count) => {
  const graph = { ...LARGE, states: LARGE.states.slice(0, count), transitions: [] };
  const drawing = drawDisconnectivity(graph, black, 600);
  expect(drawing.spots).toHaveLength(count);
  expect(JSON.stringify(drawing)).not.toMatch(/NaN|null|Infinity/);
});

it('puts a higher index above a lower one, and uncrosses the edges', () => {
  const states = [0, 0, 3, 3].map((morseIndex, place) => ({ ...LARGE.states[place], id: 'abcd'[place], morseIndex }));
  const edges = [
    { from: 'c', to: 'b' },
    { from: 'd', to: 'a' },
  ];
  const { spots } = drawByIndex({ ...LARGE, states, edges }, black, 600);
  const { a, b, c, d } = Object.fromEntries(spots.map(({ id, at }) => [id, at]));
  expect([c[0], d[0]]).toEqual([b[0], a[0]]);
  expect(c[1]).toBeLessThan(b[1]);
});
