// Files in the forms that other codes write, through the command line.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { filterOf, radialSymbol } from '../../services/field/filter.ts';
import { encodeNpy } from '../../services/formats/npy.ts';
import { Random } from '../../services/model/random.ts';
import { workFolder } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { startServer } from '../support/servers.ts';
import { PYTHON } from '../support/system-packages.ts';
import { flagIn, gridOf, npyOf, pointsOf, profile } from './support.ts';

const cwd = workFolder();
await startServer([], { cwd });

const save = (name, contents) => writeFileSync(join(cwd, name), contents) ?? name;
const imported = (file, flags) => cliJson(`import ${file} ${flags}`, { cwd });

async function refusal(file, flags) {
  const { code, stderr } = await cli(`import ${file} ${flags}`, { cwd });
  expect(code, stderr).toBe(2);
  return stderr;
}

/** It must be refused with this flag named, and is then imported with it. */
async function remedied(file, flags, flag) {
  expect(flagIn(await refusal(file, flags))).toBe(flag);
  return imported(file, `${flags} ${flag}`);
}

const near = (value, share = 1e-4) => expect.toSatisfy((each) => Math.abs(each / value - 1) <= share);
const disc = (x, y) => profile(0.28 - Math.hypot(x - 0.5, y - 0.5), 0.04);
const DISC = { morphology: 'droplet', problem: { dim: 2, lengths: [1, 1] } };
const TWO_PI = 2 * Math.PI;

describe('phases that are not -1 and 1', () => {
  it("are found in FiPy's table", async () => {
    const rowAt = (i, j) => [
      (i + 0.5) / 2,
      (j + 0.5) / 2,
      (1 + profile(10 - Math.abs((i + 0.5) / 2 - 20), Math.SQRT2)) / 2,
    ];
    const file = save('fipy.tsv', pointsOf([80, 80], rowAt, { heading: '$\\phi$\nx\ty\t$\\phi$', separator: '\t' }));
    expect(await imported(file, '--epsilon 1.41421')).toMatchObject({
      warnings: [expect.stringContaining('--phases 0,1')],
      state: { morphology: 'lamellar', energy: near(106.67), problem: { mass: 0, lengths: [40, 40] } },
      input: { wasSteady: true, energy: near(106.67) },
    });
  });

  it("are found in PFHub's benchmark, whose own units give its own energy", async () => {
    const rowAt = (i, j) => [i, j, 0.5 + 0.2 * profile(50 - Math.abs(i - 99.5), Math.sqrt(2.5))];
    const file = save(
      'pfhub.csv',
      pointsOf([200, 200], rowAt, { heading: 'x,y,c', print: (value) => value.toFixed(6) }),
    );
    const [mapped, own] = await Promise.all([
      imported(file, '--epsilon 1.5811'),
      imported(file, '--functional double-well --kappa 2 --rho 5 --phases 0.3,0.7'),
    ]);
    expect(mapped.state).toMatchObject({ energy: near(596.27), problem: { mass: 0, lengths: [200, 200] } });
    expect(own.state).toMatchObject({ energy: near(19.081), problem: { mass: 0.5 } });
  });

  it('do not turn a droplet into its opposite', async () => {
    const between = (low, high) =>
      npyOf(
        [64, 64],
        (i, j) => low + ((high - low) * (1 + profile(14 - Math.hypot(i - 31.5, j - 31.5), Math.SQRT2))) / 2,
      );
    const flags = '--epsilon 1.41421 --lengths 64';
    const { state } = await imported(save('plain.npy', between(-1, 1)), flags);
    expect(state).toMatchObject({ name: 'droplet, phase +1', problem: { mass: near(-0.69, 0.01) } });
    for (const phases of [
      [0, 1],
      [0.3, 0.7],
    ]) {
      const again = await remedied(save('scaled.npy', between(...phases)), flags, `--phases ${phases}`);
      expect(again.state.id).toBe(state.id);
    }
    const forced = await imported('scaled.npy', `${flags} --as-is`);
    expect(forced).toMatchObject({
      input: { wasSteady: false },
      warnings: [expect.stringContaining('--phases 0.3,0.7')],
    });
  });
});

describe('frames', () => {
  it('appended to one CSV are told from a long box', async () => {
    const { values } = gridOf([4, 64, 64], (frame, i, j) => {
      const ripple = [0.03, 0.01, 0.003, 0][frame] * Math.sin((TWO_PI * (j - 31.5)) / 64);
      return profile(0.25 - Math.abs((i - 31.5) / 64 - ripple), 0.015);
    });
    const rows = Array.from({ length: 256 }, (_, row) => `${values.subarray(64 * row, 64 * row + 64).join()}\n`);
    const { state } = await remedied(save('appended.csv', rows.join('')), '--epsilon 0.015', '--frame last');
    expect(state).toMatchObject({ energy: near(0.028284), topology: { count: 1 } });
  });

  it('of a 1D run are not taken for a second axis of space', async () => {
    const valueAt = (frame, i) => {
      const [x, left] = [i / 64 - 1, Math.exp(-frame / 2)];
      return (1 - left) * profile(0.5 - Math.abs(x + 1 / 128), Math.sqrt(1e-3)) + left * 0.2 * Math.sin(2 * TWO_PI * x);
    };
    const { state } = await remedied(
      save('run.npy', npyOf([41, 128], valueAt)),
      '--epsilon 0.0316228 --lengths 2',
      '--frame last',
    );
    expect(state).toMatchObject({ energy: near(0.05963), problem: { dim: 1, mass: 0 } });
  });
});

describe('the box', () => {
  it('is asked for where a code counts in cells', async () => {
    const file = save(
      'cells.npy',
      npyOf([64, 64], (i, j) => profile(16 - Math.hypot(i - 31.5, j - 31.5), 1)),
    );
    expect((await remedied(file, '--epsilon 1', '--lengths 64,64')).state.morphology).toBe('droplet');
  });

  it.each([
    ['flat', (x) => x - 32, near(60.34)],
    ['corner', (x, y) => 30 - Math.hypot(x, y), near(44, 0.02)],
  ])('has walls where a %s interface meets them', async (name, depth, energy) => {
    const file = save(
      `${name}.npy`,
      npyOf([64, 64], (i, j) => profile(depth(i + 0.5, j + 0.5), 1)),
    );
    expect((await remedied(file, '--epsilon 1 --lengths 64', '--boundary no-flux')).state.energy).toEqual(energy);
  });

  it.each([
    [200, 200, 1.5811],
    [200, 400, 1.5811],
    [64, 64, 1],
    [TWO_PI, 128, 0.1],
    [1, 100, 0.02],
  ])('of side %d is found from its %d cells with both ends', async (side, cells, epsilon) => {
    const rowAt = (i) => [(i * side) / cells, profile(side / 4 - Math.abs(i / cells - 0.5) * side, epsilon)];
    const file = save(
      'nodes.csv',
      pointsOf([cells + 1], rowAt, { heading: 'x,c', print: (value) => value.toPrecision(12) }),
    );
    expect((await imported(file, `--epsilon ${epsilon}`)).state.problem).toMatchObject({ lengths: [side], mass: 0 });
  });

  it('of side 2π is one problem, however it arrives', async () => {
    const [fine, coarse] = [100, 64].map((cells) => {
      const rowAt = (...at) => {
        const [x, y] = at.map((index) => ((index + 0.5) * TWO_PI) / cells);
        return [x, y, profile(1.7 - Math.hypot(x - Math.PI, y - Math.PI), 0.15)];
      };
      return save(`turn-${cells}.csv`, pointsOf([cells, cells], rowAt, { heading: 'x,y,c' }));
    });
    const { state, read } = await imported(fine, '--epsilon 0.15');
    expect([read.shape, state.problem.lengths]).toEqual([
      [100, 100],
      [TWO_PI, TWO_PI],
    ]);
    const spellings = ['', ' --lengths 6.283185307179586', ' --lengths 6.28319', ' --lengths 2pi'];
    const again = await Promise.all(spellings.map((flag) => imported(coarse, `--epsilon 0.15${flag}`)));
    expect(again).toMatchObject(Array(4).fill({ isNew: false, state: { id: state.id } }));
    const explored = await cliJson(
      `explore --dim 2 --epsilon 0.15 --lengths 6.2831853 --mass ${state.problem.mass} --runs 1 --method grid`,
      { cwd },
    );
    expect(explored.campaign.problemId).toBe(state.problemId);
    const rough = await imported(coarse, '--epsilon 0.15 --lengths 6.28');
    expect(rough.warnings).toEqual([expect.stringContaining(`--lengths ${TWO_PI},${TWO_PI}`)]);
  });
});

describe('columns', () => {
  it("in MOOSE's order are told by their names", async () => {
    const rowAt = (i) => [profile(0.25 - Math.abs(i / 100 - 0.5), 0.04), i / 100, i / 100, 0, 0];
    const { state } = await imported(
      save('moose.csv', pointsOf([101], rowAt, { heading: 'c,id,x,y,z' })),
      '--epsilon 0.04',
    );
    expect(state).toMatchObject({ energy: near(0.07542), problem: { lengths: [1], mass: 0 } });
  });

  it("in ParaView's order are too, and one of several is asked for", async () => {
    const table = (heading, valuesOf) =>
      pointsOf([32, 32], (i, j) => [...valuesOf(disc(i / 32, j / 32)), i / 32, j / 32, 0], {
        heading: `${heading},"Points:0","Points:1","Points:2"`,
        print: (value) => value.toPrecision(5),
      });
    const one = await imported(
      save(
        'one.csv',
        table('"c"', (c) => [c]),
      ),
      '--epsilon 0.04',
    );
    expect(one).toMatchObject({ state: DISC, read: { shape: [32, 32] } });
    const file = save(
      'three.csv',
      table('"c","mu","f"', (c) => [c, 0.07, (c * c - 1) ** 2 / 4]),
    );
    expect((await remedied(file, '--epsilon 0.04', '--array c')).state.id).toBe(one.state.id);
  });

  it('may hold coordinates with round-off', async () => {
    const rowAt = (i, j) => [i / 30 + ((i + 30 * j) % 7 === 1 ? 5.6e-17 : 0), j / 30, disc(i / 30, j / 30)];
    const text = pointsOf([30, 30], rowAt, {
      heading: '# x y u',
      separator: ' ',
      print: (value) => value.toExponential(18),
    });
    expect(await imported(save('nodes.txt', text), '--epsilon 0.04')).toMatchObject({
      state: DISC,
      read: { shape: [30, 30] },
    });
  });

  it('with a hole in their first row are refused at that line', async () => {
    const text = pointsOf([64], (i) => [i / 64, profile(0.25 - Math.abs(i / 64 - 0.5), 0.04)], { heading: 'x,u' });
    expect(await refusal(save('holed.csv', text.replace(/\n[^,]*/, '\n')), '--epsilon 0.04')).toContain('Line 2');
  });
});

describe('a container', () => {
  it('from NumPy, SciPy or h5py gives its droplet', async () => {
    save(
      'disc.npy',
      npyOf([32, 32], (i, j) => disc(i / 32, j / 32)),
    );
    const script = `
import h5py, numpy, scipy.io
u, x = numpy.load('disc.npy'), numpy.linspace(0, 1, 32, endpoint=False)
numpy.savez('disc.npz', x=x, y=x, u=u)
scipy.io.savemat('disc.mat', dict(x=x, u=u))
h5py.File('disc.h5', 'w').create_dataset('data', data=u).file.close()`;
    execFileSync(PYTHON, ['-c', script], { cwd });
    const results = await Promise.all(['npz', 'mat', 'h5'].map((kind) => imported(`disc.${kind}`, '--epsilon 0.04')));
    expect(results).toMatchObject(Array(3).fill({ state: { ...DISC, id: results[0].state.id } }));
  });

  it('from VTK gives its box too, and so does our own', async () => {
    const column = (rowAt) => pointsOf([32, 32], rowAt, { separator: ' ', print: (value) => value.toExponential(6) });
    const text = [
      '# vtk DataFile Version 2.0\na droplet\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS 32 32 1\nPOINTS 1024 float\n',
      column((i, j) => [i, j, 0]),
      'POINT_DATA 1024\nSCALARS c float 1\nLOOKUP_TABLE default\n',
      column((i, j) => [profile(9 - Math.hypot(i - 16, j - 16), 1.3)]),
    ];
    const { state } = await imported(save('disc.vtk', text.join('')), '--epsilon 1.3');
    expect(state).toMatchObject({ morphology: 'droplet', problem: { lengths: [32, 32] } });
    await cliJson(`export ${state.id} --out own.vti`, { cwd });
    expect(await imported('own.vti', '--epsilon 1.3')).toMatchObject({ isNew: false, state: { id: state.id } });
  });
});

/** Steps u ← u − rate·(gradient), with the stiff part implicit. `mobility` is a function of k². */
function evolve(field, epsilon, mobility, steps) {
  const waves = filterOf(field);
  const stiff = (kSquared) => 1 + mobility(kSquared) * (2 + epsilon ** 2 * kSquared);
  const [keep, push] = [() => 1, mobility].map((top) => radialSymbol(waves, [1, 1], (each) => top(each) / stiff(each)));
  let u = field.values;
  for (let step = 0; step < steps; step++) {
    const force = waves.filter(
      u.map((value) => value ** 3 - 3 * value),
      push,
    );
    u = waves.filter(u, keep).map((value, at) => value - force[at]);
  }
  return { ...field, values: u };
}

describe('a saddle whose domains meet at points', () => {
  const sine = (index, side) => Math.sin((TWO_PI * (index + 0.5)) / side);
  const favoursNothing = expect.not.stringMatching(/phase|droplet|stripe|normal|\[/);

  it('is a checkerboard of neither phase, also when saved as one column', async () => {
    const board = (side) =>
      evolve(
        gridOf([side, side], (i, j) => 0.6 * sine(i, side) * sine(j, side)),
        0.1,
        () => 0.5,
        80,
      );
    const { state, input } = await imported(save('board.npy', encodeNpy(board(24))), '--epsilon 0.1');
    expect(state).toMatchObject({ stability: 'saddle', morseIndex: 5, name: favoursNothing });
    expect(input.wasSteady).toBe(true);
    const file = save('column.npy', encodeNpy({ ...board(64), shape: [4096, 1] }));
    expect((await remedied(file, '--epsilon 0.1', '--shape 64,64')).state.id).toBe(state.id);
  });

  it('is no stripe when it is a sum of two', async () => {
    const file = save(
      'sum.npy',
      npyOf([24, 24], (i, j) => 0.56 * (sine(i - 0.5, 24) + sine(j - 0.5, 24))),
    );
    const { state } = await imported(file, '--epsilon 0.1');
    expect(state).toMatchObject({ morseIndex: 1, energy: near(0.2033823127, 1e-8), name: favoursNothing });
  });
});

it('says that a snapshot in mid-coarsening relaxes to a state, and which problem its mass is near', async () => {
  const random = new Random(1, 'noise');
  const start = gridOf([64, 64], () => 0.3 + 0.05 * (random.uniform() - 0.5));
  const file = save('early.npy', encodeNpy(evolve(start, 0.02, (kSquared) => 1e-4 * kSquared, 600)));
  const { stdout, stderr } = await cli(`import ${file} --epsilon 0.02`, { cwd });
  expect(stdout).toMatch(/not a steady state.*moved it by.*\nIt relaxes to a new state/);
  expect(stderr).not.toContain('warning');

  const { campaign } = await cliJson('explore --dim 2 --epsilon 0.02 --mass 0.3 --runs 1 --method grid', { cwd });
  const { input, state, run, warnings } = await imported(file, '--epsilon 0.02');
  expect(input).toMatchObject({ wasSteady: false, distance: expect.toSatisfy((each) => each > 0.3) });
  expect(input.energy).toBeGreaterThan(2 * state.energy);
  expect(input.residual).toBeGreaterThan(1000 * run.residual);
  expect(flagIn(warnings[0])).toBe('--mass 0.3');
  expect((await cliJson(`show ${run.id}`, { cwd })).run).toMatchObject({ input, warnings });
  expect(await imported(file, '--epsilon 0.02 --mass 0.3')).toMatchObject({
    state: { problemId: campaign.problemId },
    warnings: [],
  });
});
