import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Basis } from '../../services/energy/formula/basis.ts';
import { FormulaEnergy } from '../../services/energy/formula/formula-energy.ts';
import { arraysOf, runStages } from '../../services/energy/formula/program.ts';
import { GridEnergy } from '../../services/energy/grid-energy.ts';
import { slicesOf } from '../../services/field/components.ts';
import { setMean } from '../../services/field/statistics.ts';
import { changesOf } from '../../services/formula/differentiate.ts';
import { fold, withGradient } from '../../services/formula/fold.ts';
import { lower } from '../../services/formula/lower.ts';
import { valueAt } from '../../services/formula/point.ts';
import { schedule } from '../../services/formula/schedule.ts';
import { recordTape } from '../../services/formula/tape.ts';
import { multipliersAbout, waveMatrixOf } from '../../services/formula/waves.ts';
import { reduce } from '../../services/functional/reduced.ts';
import { wallsOf } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';
import { addon } from '../../services/native/addon.ts';
import { nativeRunTape, portableRunTape } from '../../services/native/tape.ts';
import { dot } from '../../services/native/vectors.ts';
import { CASES, gap, largest, sampled } from '../support/functionals.ts';

/** A formula in u and v on a grid. Its energies are sums over the samples. */
function onGrid(text, grid) {
  const { graph, node } = lower(text, { dim: grid.shape.length, fields: ['u', 'v'], parameters: {} });
  const basis = new Basis(grid);
  const { density, gradient } = withGradient(graph, fold(graph, node, 2));
  const products = changesOf(graph, gradient);
  const given = [
    ...grid.shape.map((_, axis) => graph.variable('position', axis)),
    ...['field', 'change'].flatMap((role) => [0, 1].map((index) => graph.variable(role, index))),
  ];
  const run = (results, totals) => {
    const stages = schedule(given, results, totals);
    return (fields, changes = fields) => {
      const arrays = [
        ...grid.shape.map((_, axis) => basis.positions(axis)),
        ...slicesOf(fields, 2),
        ...slicesOf(changes, 2),
      ];
      const [out, sums] = [new Float64Array(fields.length), new Float64Array(2)];
      runStages(basis, stages, arraysOf(given, arrays), slicesOf(out, 2), sums);
      return { out, energy: sums[0], unfolded: sums[1] };
    };
  };
  const stages = schedule(given, [density, ...gradient, ...products]);
  return {
    graph,
    products,
    stages,
    size: basis.size,
    evaluate: run(gradient, [density, node]),
    hessian: run(products, []),
  };
}

/** Smooth and finite for all real fields, so that differences can judge them. */
function formulas(dim, hasPositions = true) {
  const axes = ['x', 'y', 'z'].slice(0, dim);
  const leaves = fc.constantFrom(
    'u',
    'v',
    'u',
    'v',
    '0.7',
    '(u - 2*v + 1)',
    ...(hasPositions ? axes.map((axis) => `cos(${axis})`) : []),
  );
  const pointwise = [
    '(-@)',
    '(@)^2',
    '(@)^3',
    'sin(@)',
    'cos(@)',
    'tanh(@)',
    'exp(sin(@))',
    'log(2 + (@)^2)',
    'sqrt(1 + (@)^2)',
  ];
  const roots = ['(1 + (@)^2)^-0.3', 'abs(@)^5', 'max(0, @)^4.5', 'min(@ - 0.1, 0)^4'];
  const operators = [
    'lap(@)',
    'grad2(@)',
    'filter(@, 1/k^2)',
    'filter(@, exp(-k))',
    ...axes.flatMap((axis) => [`d${axis}(@)`, `d${axis}(@)`]),
  ];
  const pairs = ['(@ + #)', '(@ - #)', '(@*#)', '(@*#)', '(@/(2 + (#)^2))', 'grad2(@, #)', '(2 + sin(@))^tanh(#)'];
  const filled = ([form, first, second]) => form.replaceAll('@', first).replace('#', second);
  const ofDepth = (depth) => {
    if (depth === 0) return leaves;
    const part = ofDepth(depth - 1);
    const using = (forms) => fc.tuple(fc.constantFrom(...forms), part, part).map(filled);
    return fc.oneof(part, using([...pointwise, ...roots]), using(operators), using(pairs));
  };
  return fc.tuple(ofDepth(3), ofDepth(2), ofDepth(2)).map(([a, b, c]) => `${a} + (${b})*(${c})`);
}

const trials = fc
  .array(fc.tuple(fc.constantFrom(4, 5, 6, 9, 11), fc.boolean()), { minLength: 1, maxLength: 3 })
  .chain((axes) =>
    fc.record({
      text: formulas(axes.length),
      seed: fc.nat(),
      grid: fc.constant({
        shape: axes.map(([side]) => side),
        walls: axes.some(([, isWall]) => isWall) ? axes.map(([, isWall]) => isWall) : undefined,
        lengths: axes.map(([side], axis) => (3 + axis) * side),
      }),
    }),
  );

function noises(seed, length) {
  const random = new Random(seed, 'formulas');
  return [0, 1, 2].map(() => Float64Array.from({ length }, () => 0.3 * random.normal()));
}

const norm = (vector) => Math.sqrt(dot(vector, vector));
const minus = (a, b) => a.map((each, at) => each - b[at]);

function holdsToDifferences({ text, grid, seed }) {
  const { size, evaluate, hessian } = onGrid(text, grid);
  const [u, p, q] = noises(seed, 2 * size);
  const [here, step] = [evaluate(u), 2e-5];
  const near = [1, -1, 2, -2].map((count) => evaluate(u.map((each, at) => each + count * step * p[at])));
  const slopeOf = (part) => (8 * (part(near[0]) - part(near[1])) - part(near[2]) + part(near[3])) / (12 * step);
  const [scale, image] = [size + Math.abs(here.energy) + norm(here.out) * norm(p), hessian(u, p).out];
  expect(Math.abs(here.energy - here.unfolded) / scale, 'folding').toBeLessThan(1e-12);
  expect(Math.abs(slopeOf(({ unfolded }) => unfolded) - dot(here.out, p)) / scale, 'gradient').toBeLessThan(1e-8);
  const differences = image.map((_, at) => slopeOf(({ out }) => out[at]));
  expect(largest(minus(image, differences)) / (1 + largest(image) + largest(here.out)), 'Hessian').toBeLessThan(1e-7);
  const asymmetry = Math.abs(dot(image, q) - dot(hessian(u, q).out, p));
  expect(asymmetry / ((1 + norm(image)) * norm(q)), 'symmetry').toBeLessThan(1e-11);
}

describe('random formulas', () => {
  it('have the gradients and symmetric Hessians that differences give', () => {
    const grid = { shape: [6], walls: [true], lengths: [9] };
    const examples = [[{ text: 'filter(v^2, exp(-k))*dx(u)', grid, seed: 1 }]];
    fc.assert(fc.property(trials, holdsToDifferences), { seed: 1, numRuns: 300, examples, endOnFailure: true });
  });

  it('run in every kernel as in the reference', () => {
    const holds = fc.property(trials, ({ text, grid, seed }) => {
      const { stages, size } = onGrid(text, grid);
      for (const { inputs, outputs } of stages) {
        const arrays = inputs.map((_, at) => noises(seed + at, size)[0]);
        const [exact, ...native] = [portableRunTape, ...Object.values(addon().available).map(nativeRunTape)].map(
          (run) => {
            const out = new Float64Array(outputs.length * size);
            run(recordTape(inputs, outputs), size, arrays, slicesOf(out, outputs.length), new Float64Array(0));
            return out;
          },
        );
        for (const each of native) expect(largest(minus(each, exact)) / (1 + largest(exact))).toBeLessThan(1e-12);
      }
    });
    fc.assert(holds, { seed: 2, numRuns: 60, endOnFailure: true });
  });

  it('answer a wave about uniform fields as their symbols say', () => {
    const grid = { shape: [8, 5], lengths: [7, 9] };
    const angleOf = (x, y) => 2 * Math.PI * (2 * x - y);
    const [cosine, sine] = [Math.cos, Math.sin].map(
      (wave) => sampled(grid.shape, undefined, (x, y) => wave(angleOf(x, y))).values,
    );
    const holds = fc.property(formulas(2, false), (text) => {
      const { graph, products, size, hessian } = onGrid(text, grid);
      const { re, im } = waveMatrixOf(multipliersAbout(graph, products, { field: [0.3, -0.2] }))([
        (4 * Math.PI) / 7,
        (-2 * Math.PI) / 9,
      ]);
      const [uniform, change] = [new Float64Array(2 * size).fill(0.3).fill(-0.2, size), new Float64Array(2 * size)];
      change.set(cosine);
      const expected = Float64Array.from(
        [0, 1].flatMap((row) => [...cosine.map((each, at) => re[row][0] * each - im[row][0] * sine[at])]),
      );
      expect(largest(minus(hessian(uniform, change).out, expected)) / (1 + largest(expected))).toBeLessThan(1e-10);
    });
    fc.assert(holds, { seed: 3, numRuns: 100, endOnFailure: true });
  });
});

describe('a formula’s mean, for u = cos x and v = cos 2y', () => {
  const meanOf = (text, walls) => {
    const grid = { shape: [16, 15], lengths: [2 * Math.PI, 2 * Math.PI], walls };
    const waves = [(x) => Math.cos(2 * Math.PI * x), (_, y) => Math.cos(4 * Math.PI * y)];
    const fields = Float64Array.from(waves.flatMap((wave) => [...sampled(grid.shape, walls, wave).values]));
    return onGrid(text, grid).evaluate(fields).energy / (16 * 15);
  };

  it.each([
    ['-u^2', -1 / 2],
    ['2^3^2 + 2^-1 + 8/4/2 - 1 - 1', 511.5],
    ['grad2(u + v)', 1 / 2 + 2],
    ['u^2*dx(u)^2', 1 / 8],
    ['lap(v)^2 + v*lap(v)', 8 - 2],
    ['dx(dy(u*v))^2', 1],
    ['lap(u^2)^2', 2],
    ['grad2(u, u^3)', 3 / 8],
    ['sin(x)*dx(u)', -1 / 2],
    ['(v + 3)*filter(v + 3, 1/k^2)', 1 / 8],
    ['u^2*filter(u^2, 1/(1 + k^2))', 1 / 4 + 1 / 40],
    ['sin(2*y)*filter(dy(v), k)', -2],
    ['sqrt(u^2)*abs(u) + max(u, 2) + min(-3, v)', -1 / 2],
  ])('of %s is %d', (text, mean) => {
    for (const walls of [undefined, [true, true], [false, true]]) expect(meanOf(text, walls)).toBeCloseTo(mean, 11);
  });
});

it('never lets a checkerboard come free', () => {
  const board = Float64Array.from({ length: 16 }, (_, at) => (-1) ** at);
  const { energy } = onGrid('(1 + v^2)*grad2(u)', { shape: [8], lengths: [8 * Math.PI] }).evaluate(board);
  expect(energy).toBeCloseTo(16, 12);
});

it.each(['max(0, u)^1.5', 'grad2(u)^1.5', 'max(u, v)^2.5'])('gives %s no curvature where it has none', (text) => {
  const [fields, changes] = [Float64Array.of(-1, -1, -1, -1, 0, 0, 0, 0), Float64Array.of(1, 2, 3, 5, 0, 0, 0, 0)];
  expect(largest(onGrid(text, { shape: [4], lengths: [1] }).hessian(fields, changes).out)).toBe(0);
});

it('keeps no nodes from a question about uniform fields, and so never fills up', () => {
  const { graph, products } = onGrid('exp(u*v)*grad2(u + v^2)', { shape: [4], lengths: [1] });
  const ask = () => multipliersAbout(graph, products, { field: [0.1, 0.3] })[0][1].get(0);
  const [first, second] = [ask(), ask()];
  expect(second.id).toBeGreaterThan(first.id);
  expect(valueAt(second, { square: [2] })).toBe(valueAt(first, { square: [2] }));
});

it.each(CASES)('gives $title the same energy by its typed text', ({ problem }) => {
  const field = sampled(
    [20, 15],
    wallsOf(problem),
    (x, y) => 0.02 * Math.cos(2 * Math.PI * x + Math.cos(2 * Math.PI * y)),
    problem.domain.lengths,
  );
  setMean(field.values, reduce(problem).mass);
  const [typed, builtIn] = [new FormulaEnergy(problem, field), new GridEnergy(problem, field)].map((energy) => {
    const [gradient, image] = [new Float64Array(300), new Float64Array(300)];
    energy.evaluate(field.values, gradient);
    const change = noises(1, 300)[0];
    setMean(change, 0);
    energy.hessianAt(field.values).apply(change, image);
    return { gradient, image, energy: energy.report().energy };
  });
  expect(typed.energy / builtIn.energy).toBeCloseTo(1, 10);
  expect(gap(typed.gradient, builtIn.gradient)).toBeLessThan(1e-9);
  expect(gap(typed.image, builtIn.image)).toBeLessThan(1e-9);
});
