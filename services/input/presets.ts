import { FUNCTIONALS } from '../functional/registry.ts';
import type { CampaignInput } from './campaign-schema.ts';

const PAPER_NETWORK = { width: 100, blocks: 3 };
const PAPER_SCHEDULE = {
  outerSteps: 10,
  innerSteps: 100,
  penalty: 1,
  penaltyGrowth: 1.2,
  maxPenalty: 2,
  lbfgsSteps: 200,
};

// The paper's question is what random starts find.
const PAPER_1D: CampaignInput = { dim: 1, epsilon: 0.04, mass: 0.6, starts: 'random' };
const PAPER_2D: CampaignInput = { dim: 2, epsilon: 0.01, mass: 0.02, starts: 'random' };
const PAPER_3D: CampaignInput = { dim: 3, epsilon: 0.01, mass: 0.02, starts: 'random' };

/** The `-full` presets use the paper's network, features and schedule; the others, the quick defaults. */
export const PRESETS: Record<string, CampaignInput> = {
  zoo: { dim: 3, epsilon: 0.02, mass: 0.4, runs: 128 },
  ...Object.fromEntries(FUNCTIONALS.map(({ name, example }) => [name, { functional: name, ...example }])),
  'paper-1d': { ...PAPER_1D, runs: 48 },
  'paper-2d': { ...PAPER_2D, runs: 96 },
  'paper-3d': { ...PAPER_3D, runs: 64 },
  'paper-1d-full': {
    ...PAPER_1D,
    runs: 8,
    network: PAPER_NETWORK,
    features: [{ kind: 'random', count: 32, scale: 3 }],
    training: {
      ...PAPER_SCHEDULE,
      sampling: 'grid',
      points: 101,
      outerSteps: 5,
      learningRate: 1e-4,
      penalty: 6,
      maxPenalty: 10,
    },
  },
  'paper-2d-full': {
    ...PAPER_2D,
    runs: 8,
    network: PAPER_NETWORK,
    features: [{ kind: 'separable', maxFrequency: 3 }],
    training: { ...PAPER_SCHEDULE, sampling: 'grid', points: 40_804, learningRate: 1e-3 },
  },
  'paper-3d-full': {
    ...PAPER_3D,
    runs: 8,
    network: PAPER_NETWORK,
    features: [{ kind: 'separable', maxFrequency: 3 }],
    training: { ...PAPER_SCHEDULE, points: 100_000, lbfgsPoints: 100_000, learningRate: 5e-4 },
  },
};
