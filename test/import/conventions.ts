// Known steady states, written under the conventions of other codes, and what an import makes of them.
import fc from 'fast-check';
import { expect } from 'vitest';
import { filterOf, radialSymbol } from '../../services/field/filter.ts';
import { stridesOf } from '../../services/field/indexing.ts';
import { seriesOf, synthesize, translate } from '../../services/field/series.ts';
import { differenceNorms, meanOf } from '../../services/field/statistics.ts';
import { encodeNpy } from '../../services/formats/npy.ts';
import { readLength } from '../../services/input/numbers.ts';
import { planImport } from '../../services/intake/plan-import.ts';
import { InputError } from '../../services/model/errors.ts';
import { massOf } from '../../services/model/problem.ts';
import { gridOf, pointsOf, profile, sizedUp } from './support.ts';

const { cos, hypot, PI, sqrt } = Math;
const SPACING = (4 * PI) / sqrt(3);

const cahnHilliard = (epsilon) => ({
  options: { epsilon },
  stiffness: (k2) => epsilon ** 2 * k2,
  slope: (u) => u ** 3 - u,
  variables: [
    [1, 0],
    [1, 0],
    [2, -1],
    [5, -2.5],
    [2 / 255, -1],
  ],
});
const copolymer = (epsilon, sigma) => ({
  ...cahnHilliard(epsilon),
  options: { functional: 'ohta-kawasaki', epsilon, sigma },
  stiffness: (k2) => epsilon ** 2 * k2 + sigma / k2,
});
export const crystal = (tau) => ({
  options: { functional: 'landau-brazovskii', xi: 1, gamma: 0, tau },
  stiffness: (k2) => (1 - k2) ** 2,
  slope: (u) => u ** 3 / 6 + tau * u,
  variables: [
    [1, 0],
    [1, 0],
    [sqrt(6), 0],
    [2, 0.5],
  ],
});

/** Descends at a fixed mean, with the energy written out again. A wall is a mirror, so its axis is doubled. */
export function settled(energy, cells, lengths, start, { walls = cells.map(() => false), steps = 500, cell } = {}) {
  const doubled = (list) => list.map((each, axis) => (walls[axis] ? 2 * each : each));
  const [shape, periods] = [doubled(cells), doubled(lengths)];
  const place = (index, axis) =>
    ((walls[axis] ? Math.min(index, shape[axis] - index) : index) * lengths[axis]) / cells[axis];
  let { values } = gridOf(shape, (...at) => start(...at.map(place)));
  const waves = filterOf({ shape });
  const [keep, push] = [1, 0].map((mean) =>
    radialSymbol(waves, periods, (k2) => (k2 ? 2 / (2 + energy.stiffness(k2)) : mean)),
  );
  for (let step = 0; step < steps; step++) {
    const force = waves.filter(values.map(energy.slope), push);
    values = waves.filter(values, keep).map((value, at) => value - force[at] / 2);
  }
  return { ...energy, cells, lengths, walls, cell, periodic: { shape, lengths: periods, values } };
}

export const hexagons = (mean) => (x, y) =>
  mean - 0.35 * Math.sign(mean) * (cos(y) + 2 * cos((sqrt(3) * x) / 2) * cos(y / 2));

const STATES = {
  'a droplet in cell units': () =>
    settled(cahnHilliard(1.5), [40, 32], [40, 32], (x, y) => profile(9 - hypot(x - 20, y - 16), 1.5)),
  'a droplet in a box of 1': () =>
    settled(cahnHilliard(0.04), [36, 36], [1, 1], (x, y) => profile(0.27 - hypot(x - 0.5, y - 0.5), 0.04)),
  'a layer with long plateaus': () =>
    settled(cahnHilliard(0.1), [100], [2 * PI], (x) => profile(1.2 - Math.abs(x - PI), 0.1)),
  'three layers of a copolymer': () =>
    settled(copolymer(0.4, 0.6), [63], [14], (x) => 0.1 + 0.6 * cos((6 * PI * x) / 14)),
  'six coarse cells of a crystal': () => settled(crystal(-0.3), [21, 24], [3 * SPACING, 8 * PI], hexagons(-0.73)),
  'one cell of a crystal, free to relax': () =>
    settled(crystal(-0.1), [20, 16], [SPACING, 4 * PI], hexagons(0.47), { cell: 'free', steps: 900 }),
  'a droplet in a corner': () =>
    settled(cahnHilliard(1.2), [24, 24], [24, 24], (x, y) => profile(14 - hypot(x, y), 1.2), { walls: [true, true] }),
  'a droplet on a wall': () =>
    settled(cahnHilliard(0.04), [30, 30], [1, 1], (x, y) => profile(0.3 - hypot(x, y - 0.5), 0.04), {
      walls: [true, false],
    }),
  'two and a half layers between walls': () =>
    settled(crystal(-0.3), [42], [5 * PI], (x) => 0.1 + cos(x), { walls: [true] }),
};
const solved = new Map();
/** With no box to go by, more layers than this make a true state of a larger box, which nothing could tell from it. */
const MOST_LAYERS_WITHOUT_BOX = {
  'a layer with long plateaus': 0,
  'six coarse cells of a crystal': 2,
  'one cell of a crystal, free to relax': 6,
  'two and a half layers between walls': 3,
};

export const mixes = fc
  .record({
    state: fc.constantFrom(...Object.keys(STATES)),
    shift: fc.oneof(
      fc.constant([0, 0]),
      fc.array(
        fc.integer({ min: 0, max: 999 }).map((each) => each / 1000),
        { minLength: 2, maxLength: 2 },
      ),
    ),
    layers: fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 3 }), fc.integer({ min: 4, max: 9 })),
    endpoint: fc.boolean(),
    variable: fc.nat(19),
    digits: fc.constantFrom(17, 9, 6),
    route: fc.constantFrom('table', 'bare', 'bare with its box', 'API'),
    namesWalls: fc.boolean(),
  })
  .filter(({ state, layers, route }) => route !== 'bare' || !(layers > MOST_LAYERS_WITHOUT_BOX[state]));

/** The file or the field that a mix makes, the options that its user thinks to give, and the true field. */
export function written({ state, shift, layers, endpoint, variable, digits, route, namesWalls }) {
  if (typeof state === 'string' && !solved.has(state)) solved.set(state, STATES[state]());
  const { cells, lengths, walls, cell, periodic, variables, options } = solved.get(state) ?? state;
  const strides = stridesOf(periodic.shape);
  const sampler = (isNodes) => {
    const by = cells.map((count, axis) => (walls[axis] ? (isNodes ? 0 : -0.25 / count) : shift[axis]));
    const values = by.some(Boolean) ? synthesize(translate(seriesOf(periodic), by), periodic.shape) : periodic.values;
    return (at) =>
      values[
        at.reduce(
          (sum, index, axis) => sum + ((index + periodic.shape[axis]) % periodic.shape[axis]) * strides[axis],
          0,
        )
      ];
  };
  const [scale, offset] = variables[variable % variables.length];
  const [stored, centred] = [sampler(endpoint), sampler(false)];
  const valueAt = (...at) => Number(((stored(at.map((index) => index - layers)) - offset) / scale).toPrecision(digits));
  const shape = cells.map((count) => count + 2 * layers + Number(endpoint));
  const coordinate = (index, axis) => ((index - layers + (endpoint ? 0 : 0.5)) * lengths[axis]) / cells[axis];
  const heading = [...['x', 'y', 'z'].slice(0, cells.length), 'u'].join();
  const boundary = walls.map((isWall) => (isWall ? 'no-flux' : 'periodic'));
  return {
    contents:
      route === 'table'
        ? pointsOf(shape, (...at) => [...at.map(coordinate), valueAt(...at)], { heading })
        : route === 'API'
          ? gridOf(shape, valueAt)
          : encodeNpy(gridOf(shape, valueAt)),
    options: {
      ...options,
      ...(cell && { cell }),
      ...(namesWalls && walls.includes(true) && { boundary }),
      ...(['API', 'bare with its box'].includes(route) && { lengths }),
    },
    truth: { ...gridOf(cells, (...at) => centred(at)), lengths, walls },
  };
}

/** The import's plan, or its refusal. */
export async function attempt(contents, options) {
  try {
    if (!contents.shape) return await sizedUp(contents, options);
    return planImport({ ...contents, lengths: options.lengths }, options);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** How a plan differs from the truth, if it does. */
export function errorIn({ plan: { problem }, field }, truth) {
  const walls = truth.walls.map((_, axis) => Boolean(field.walls?.[axis]));
  if (`${field.shape} ${walls}` !== `${truth.shape} ${truth.walls}`) return `shape ${field.shape} and walls ${walls}`;
  if (field.lengths.some((length, axis) => Math.abs(length / truth.lengths[axis] - 1) > 2e-3))
    return `box ${field.lengths}`;
  if (Math.abs(massOf(problem) - meanOf(truth.values)) > 2e-3) return `mass ${massOf(problem)}`;
  const { max } = differenceNorms(field.values, truth.values);
  return max > 0.01 ? `values off by ${max}` : undefined;
}

const numbers = (text) => text.split(',').map(readLength);
const FLAGS = {
  'ghost-layers': (text) => ({ ghostLayers: numbers(text) }),
  endpoint: () => ({ endpoint: true }),
  'no-endpoint': () => ({ endpoint: false }),
  'endpoint-along': (text) => ({ endpoint: ['x', 'y', 'z'].map((axis) => text.includes(axis)) }),
  boundary: (text) => ({ boundary: text }),
  lengths: (text) => ({ lengths: numbers(text) }),
  phases: (text) => ({ phases: numbers(text) }),
  scale: (text) => ({ scale: Number(text) }),
  offset: (text) => ({ offset: Number(text) }),
  epsilon: (text) => ({ epsilon: Number(text) }),
  axes: (text) => ({ axes: text.split(',') }),
  shape: (text) => ({ shape: numbers(text) }),
  frame: () => ({ frame: -1 }),
};
const FLAG = /--((?:no-)?endpoint)(?!-)|--([a-z-]+) ((?:-?\d|[txyz]\b|last|no-flux|periodic)(?:\S*\w)?)/g;

/** Every way to take one of the remedies that each line of a refusal offers. Flags that stand together are one remedy. */
export function remediesIn(message) {
  const optionsOf = (run) =>
    Object.assign({}, ...[...run.matchAll(FLAG)].map(([, bare, name, text]) => FLAGS[bare ?? name](text)));
  const lines = message
    .split('\n')
    .map((line) => (line.match(new RegExp(`(?:(?:${FLAG.source}) ?)+`, 'g')) ?? []).map(optionsOf));
  return lines
    .filter(({ length }) => length > 0)
    .reduce((sofar, offers) => sofar.flatMap((taken) => offers.map((offer) => ({ ...taken, ...offer }))), [{}]);
}

/** Where the advice leads: a plan, or after too many rounds a refusal, for each way to follow it. */
export async function destinations(contents, options, rounds = 3) {
  const outcome = await attempt(contents, options);
  if (!(outcome instanceof Error) || rounds === 0) return [outcome];
  const found = [];
  for (const remedy of remediesIn(outcome.message))
    found.push(...(await destinations(contents, { ...options, ...remedy }, rounds - 1)));
  return found;
}

/** Returns how many were read with no question. */
export async function checkNeverWrong(numRuns, seed) {
  let read = 0;
  const property = fc.asyncProperty(mixes, async (mix) => {
    const { contents, options, truth } = written(mix);
    const outcome = await attempt(contents, options);
    if (outcome instanceof Error) return;
    expect(errorIn(outcome, truth)).toBeUndefined();
    read++;
  });
  await fc.assert(property, { seed, numRuns, endOnFailure: true });
  return read;
}

/** Returns how many were refused. The first remedy must end in an import, and one of them in the truth. */
export async function checkAdviceArrives(numRuns, seed) {
  let refused = 0;
  const property = fc.asyncProperty(mixes, async (mix) => {
    const { contents, options, truth } = written(mix);
    const outcome = await attempt(contents, options);
    if (!(outcome instanceof Error)) return;
    const found = await destinations(contents, options);
    const errors = found.map((each) => (each instanceof Error ? each.message : errorIn(each, truth)));
    expect(found[0], outcome.message).not.toBeInstanceOf(Error);
    expect(errors, outcome.message).toContain(undefined);
    refused++;
  });
  await fc.assert(property, { seed, numRuns, endOnFailure: true });
  return refused;
}
