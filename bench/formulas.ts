import { defaultTolerance, reduce } from '../services/functional/reduced.ts';
import type { CampaignInput } from '../services/index.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import { gridFor } from '../services/regimes/choose.ts';
import { FRAMEWORK_PYTHON, installedFrameworks, KEEP_MEMORY } from './frameworks.ts';
import { logged } from './rig.ts';
import { timedCampaign } from './server.ts';
import { inTurn, peerScript, rounded, runJson, runsAsked } from './support.ts';

const SEED = 1;
const RUNS = 128;

const SEVERAL_FIELDS = {
  'three-fluids': {
    energy:
      'sa*(kappa/2*grad2(a) + a^2*(1 - a)^2) + sb*(kappa/2*grad2(b) + b^2*(1 - b)^2) + sc*(kappa/2*grad2(c) + c^2*(1 - c)^2)',
    fields: { a: 0.25, b: 0.15 },
    define: { c: '1 - a - b' },
    parameters: { kappa: 0.0018, sa: 1, sb: 1.5, sc: 0.8 },
  },
  condensate: {
    energy:
      'kappa/2*(grad2(a) + grad2(b) + grad2(s)) + a*log(a) + b*log(b) + s*log(s) + chi_ab*a*b + chi_as*a*s + chi_bs*b*s',
    fields: { a: 0.2, b: 0.15 },
    define: { s: '1 - a - b' },
    parameters: { kappa: 0.002, chi_ab: 2.4, chi_as: 2.8, chi_bs: 3.6 },
  },
};

/** Each built-in energy, its formula, and the side of its box. */
const TWINS: [CampaignInput & { mass: number }, string, number][] = [
  [{ functional: 'ginzburg-landau', epsilon: 0.02, mass: 0.3 }, '0.02^2/2*grad2(u) + (u^2 - 1)^2/4', 1],
  [
    { functional: 'double-well', kappa: 2, rho: 5, phases: [0.3, 0.7], mass: 0.45 },
    'grad2(u) + 5*(u - 0.3)^2*(0.7 - u)^2',
    80,
  ],
  [
    { functional: 'flory-huggins', kappa: 0.001, chi: 2.5, mass: 0.42 },
    '0.0005*grad2(u) + u*log(u) + (1 - u)*log(1 - u) + 2.5*u*(1 - u)',
    1,
  ],
  [
    { functional: 'ohta-kawasaki', epsilon: 0.02, sigma: 100, mass: 0.25 },
    '0.02^2/2*grad2(u) + (u^2 - 1)^2/4 + 50*u*filter(u, 1/k^2)',
    1,
  ],
  [
    { functional: 'landau-brazovskii', xi: 1, tau: -0.4, gamma: 0.5, mass: 0 },
    '(u + lap(u))^2/2 - 0.2*u^2 - u^3/12 + u^4/24',
    25,
  ],
];

interface Haul {
  /** Of each certified state, ascending. */
  energies: number[];
  minimizers: number;
  cpuSeconds: number;
}

async function byRitzscape(input: CampaignInput): Promise<Haul> {
  const { states, minimizers, cpuSeconds } = await timedCampaign(input);
  return { energies: states.map(({ energy }) => energy).sort((a, b) => a - b), minimizers, cpuSeconds };
}

async function byJax(name: keyof typeof SEVERAL_FIELDS, input: CampaignInput): Promise<Haul> {
  const { problem, settings } = planCampaign(input);
  const { fields, unit } = reduce(problem);
  const given = {
    ...{ name, parameters: SEVERAL_FIELDS[name].parameters, means: problem.fields.map(({ mass }) => mass) },
    ...{ side: gridFor(problem, settings)[0], tolerance: defaultTolerance(problem), unit },
    ...{ halves: fields.map(({ half }) => half), seed: SEED, runs: input.runs, modes: 4 },
  };
  const { states, cpuSeconds } = await runJson<{
    states: { energy: number; eigenvalue: number }[];
    cpuSeconds: number;
  }>(...['env', ...KEEP_MEMORY, FRAMEWORK_PYTHON, peerScript('jax_formulas.py'), JSON.stringify(given)]);
  const minimizers = states.filter(({ eigenvalue }) => eigenvalue > 0).length;
  return { energies: states.map(({ energy }) => energy), minimizers, cpuSeconds };
}

function sized(input: CampaignInput): CampaignInput {
  const runs = runsAsked(RUNS);
  return { ...input, dim: 2, runs, seed: SEED };
}

/** Certified distinct states for each second of CPU, beside the same formula in JAX. Every search has the same runs. */
export async function benchFormulas(): Promise<object[]> {
  const hasJax = installedFrameworks().some(({ name }) => name === 'JAX');
  const names = Object.keys(SEVERAL_FIELDS) as (keyof typeof SEVERAL_FIELDS)[];
  const rowsOf = async (name: (typeof names)[number]): Promise<object[]> => {
    const input = sized(SEVERAL_FIELDS[name]);
    const ours = logged({ search: 'Ritzscape', ...(await byRitzscape(input)) });
    const peer = hasJax ? logged({ search: 'JAX and SciPy', ...(await byJax(name, input)) }) : undefined;
    const rateOf = ({ energies, cpuSeconds }: Haul): number => energies.length / cpuSeconds;
    return [ours, ...(peer ? [peer] : [])].map((haul) => ({
      problem: name,
      [`search, of ${input.runs} runs`]: haul.search,
      ...{ states: haul.energies.length, minimizers: haul.minimizers, lowest: haul.energies[0].toPrecision(8) },
      'CPU seconds': rounded(haul.cpuSeconds),
      'states a second': rounded(rateOf(haul)),
      ratio: peer && rounded(rateOf(haul) / rateOf(peer)),
    }));
  };
  return (await inTurn(names.length, (at) => rowsOf(names[at]))).flat();
}

/** What a built-in energy costs when it is typed as a formula. */
export function benchTyped(): Promise<object[]> {
  return inTurn(TWINS.length, async (at) => {
    const [keys, energy, side] = TWINS[at];
    const builtIn = await byRitzscape(sized({ ...keys, lengths: [side, side] }));
    const typed = await byRitzscape(sized({ energy, fields: { u: keys.mass }, lengths: [side, side] }));
    const gaps = builtIn.energies.map((one) => Math.min(...typed.energies.map((other) => Math.abs(other / one - 1))));
    return logged({
      energy: keys.functional,
      states: builtIn.energies.length,
      'states, typed': typed.energies.length,
      'largest gap': Math.max(...gaps).toExponential(0),
      'CPU seconds': rounded(builtIn.cpuSeconds),
      'CPU seconds, typed': rounded(typed.cpuSeconds),
      ratio: rounded(typed.cpuSeconds / builtIn.cpuSeconds),
    });
  });
}
