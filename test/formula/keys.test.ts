import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readCampaignFile } from '../../services/cli/campaign-file.ts';
import { describePoint, problemKey } from '../../services/functional/describe.ts';
import { asFlags } from '../../services/input/as-flags.ts';
import { checkRunFits } from '../../services/input/limits.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { energyKeysOf, readProblemKeys } from '../../services/input/problem-keys.ts';
import { readStartFormulas } from '../../services/input/read-start-formulas.ts';
import { sampleStarts } from '../../services/intake/sample-starts.ts';
import { peakBytes } from '../../services/model/grid.ts';
import { jsonOf } from '../../services/model/problem-json.ts';
import { problemsOf } from '../../services/model/sweep.ts';
import { cli } from '../support/in-process.ts';
import { shellWords } from '../support/processes.ts';

const WELL = { dim: 1, energy: 'eps^2/2*grad2(u) + (u^2 - 1)^2/4', fields: { u: 0.3 }, parameters: { eps: 0.05 } };
const PAIR = {
  dim: 2,
  energy: 'eps^2/2*(grad2(u) + grad2(v)) + well + gap^2',
  fields: { v: 'free', u: 0.3 },
  define: { well: '(u^2 - 1)^2/4', gap: 'u - v' },
  parameters: { eps: 0.05 },
};
const keyOf = (keys) => problemKey(readProblemKeys(keys).problem);

it('is one problem however it is spelt, and another with other names, values or scales', () => {
  const respelt = {
    parameters: { spare: 1, eps: '5e-2' },
    define: { gap: '(u−v)', well: '(u**2-1.0)²/4', idle: 'u' },
    fields: { u: '0.3', v: 'Free' },
    energy: '(eps^2/2)*(grad2( u )+grad2(v))+(well+gap**2)',
    lengths: [1, 1],
  };
  expect(keyOf(respelt)).toBe(keyOf(PAIR));
  const others = [
    { fields: { u: 'free', v: 0.3 } },
    { parameters: { eps: 0.06 } },
    { define: { ...PAIR.define, gap: 'u + v' } },
    { scales: { width: 0.04 } },
  ];
  expect(new Set([{}, ...others].map((keys) => keyOf({ ...PAIR, ...keys }))).size).toBe(others.length + 1);
});

it('sweeps parameters and means of any name', () => {
  const { problem, sweep } = readProblemKeys({
    dim: 1,
    energy: 'dim*epsilon^2/2*grad2(mass) + constructor*(mass^2 - T/t)^2',
    fields: { mass: '0:0.1:0.1' },
    parameters: { epsilon: 0.05, dim: [2, 1], constructor: 0.25, T: 2, t: { from: 1, to: 2, step: 1 } },
  });
  const problems = problemsOf(problem, sweep);
  expect(new Set(problems.map(problemKey)).size).toBe(8);
  expect(describePoint(jsonOf(problems[7]), sweep)).toBe('dim 2, t 2, mass 0.1');
  expect(jsonOf(problems[7])).toMatchObject({ dim: 1, fields: { mass: 0.1 }, parameters: { dim: 2, T: 2, t: 2 } });
  expect(readProblemKeys({ dim: 1, ...energyKeysOf(problem, sweep) })).toEqual({ problem, sweep });
});

it.each([
  [{ parameters: { eps: 0.05, esp: [1, 2] } }, 'esp is swept, but the energy never uses it'],
  [{ parameters: { eps: 'sqrt(2)' } }, 'goes under define'],
  [{ define: { s: 'min(u', '1)': null } }, 'put the formula in quotes'],
  [{ parameters: { '\u001b[2J': 'x' } }, 'has "\ufffd[2J", which is no name'],
  [{ parameters: { eps: [0, 0.05] } }, 'At eps 0: '],
  [{ fields: { u: 'fre' } }, 'fields.u must be a mean'],
  [{ fields: undefined }, 'fields is missing'],
  [{ mass: 0.2 }, '--field u=0.2'],
  [{ epsilon: 0.2 }, '--set epsilon=0.2'],
  [{ functional: 'ohta-kawasaki' }, 'takes the place of functional'],
  [{ energy: undefined, epsilon: 0.1 }, 'energy is missing'],
  [{ scales: { phases: [{ v: 0 }, { v: 1 }] } }, 'a value for every field'],
  [{ dim: 5 }, 'up to 4 dimensions'],
  [{ method: 'network' }, 'solved on a grid'],
])('refuses %j', (keys, message) => expect(() => planCampaign({ ...WELL, ...keys })).toThrow(message));

it('lets a flag override one entry of a file, but not to no effect', async () => {
  const { code, stderr } = await cli('explore docs/examples/formulas/anisotropic.yaml --set ration=2');
  expect([code, stderr]).toEqual([2, expect.stringContaining('never uses it. Did you mean "ratio"?')]);
});

it('counts the memory of every field', () => {
  const fits = (keys) => {
    const { problem, settings } = planCampaign({ ...keys, dim: 2, method: 'grid', refine: { grid: 256 } });
    checkRunFits(problem, settings, 1.5 * peakBytes([256, 256]));
  };
  fits(WELL);
  expect(() => fits(PAIR)).toThrow('of memory a run');
});

it('writes flags that a shell passes on unchanged', () => {
  const hostile = '$(echo no) `echo no` \' " *';
  const flags = asFlags({ energy: hostile, fields: { u: 'free' }, define: { s: '1 - a' } });
  const words = shellWords(flags);
  expect(words).toEqual(['--energy', hostile, '--field', 'u=free', '--define', 's=1 - a']);
});

it.each(readdirSync('docs/examples/formulas'))('plans the example %s', (name) => {
  const input = readCampaignFile(`docs/examples/formulas/${name}`);
  expect(readStartFormulas(input, planCampaign(input))).toHaveLength(input.start ? 1 : 0);
});

async function startsOf(input) {
  const plan = planCampaign(input);
  return sampleStarts(readStartFormulas(input, plan), plan);
}

it('samples a start at the points of its grid, with names that only it uses', async () => {
  const box = { lengths: [2, 1], boundary: ['periodic', 'no-flux'], refine: { grid: [64, 32] } };
  const parameters = { eps: 0.05, slope: 10 };
  const [{ field, source }] = await startsOf({ ...PAIR, ...box, parameters, start: 'v = x + slope*y' });
  expect(source).toEqual({ formula: 'u=0.3; v=x + slope*y', parameters: { slope: 10 } });
  expect([field.values[5], field.values[64 * 32 + 3 * 32 + 1]]).toEqual([0.3, 6 / 64 + 15 / 32]);
  expect((await startsOf({ ...PAIR, ...box, start: source }))[0].field).toEqual(field);
});

it.each([
  ['v=cos(2 pi*x)', /^start v, at character 7: an operator is missing/],
  ['v=u', /u is a field/],
  ['v=lap(x)', /lap cannot stand here/],
  ['u=x', /leaves out v, which is free/],
  ['V=x', /Did you mean "v"/],
  ['v=x; v=y', /gives v twice/],
  [{ v: 'log(x)' }, /v is -Infinity at x = 0, y = 0/],
])('refuses the start %j', (start, message) => expect(startsOf({ ...PAIR, start })).rejects.toThrow(message));
