// No single kind of start reaches every state; docs/method.md has what each of these finds.

import { reduce } from '../functional/reduced.ts';
import type { Method } from '../model/choices.ts';
import type { Problem } from '../model/problem.ts';
import type { FeatureSettings, NetworkSettings, RefineSettings, TrainingSettings } from '../model/settings.ts';
import { regimeOf } from '../regimes/choose.ts';
import type { Regime } from '../regimes/regime.ts';

export interface Starts {
  features: FeatureSettings[];
  /** Where these differ from the schemas' defaults. */
  network?: Partial<NetworkSettings>;
  training?: Partial<TrainingSettings>;
  refine?: Partial<RefineSettings>;
}

/** A few weak waves of one length grow evenly, into the most symmetric crystal that they can make. */
const ONE_LENGTH: FeatureSettings = { kind: 'shell', count: 64, spread: 0.02, amplitude: 0.2, weight: 6 };

/** For phases that coarsen until the box stops them. */
function longWaves(dim: number): Starts {
  const features: FeatureSettings[] = [
    { kind: 'cartesian', maxFrequency: dim <= 3 ? 2 : 1, amplitude: 3, weight: 5 },
    { kind: 'cartesian', maxFrequency: 1, amplitude: 1, weight: 1 },
    { kind: 'separable', maxFrequency: 3, amplitude: 1, weight: 2 },
    ...(dim > 2 ? [{ kind: 'cartesian', maxFrequency: 2, amplitude: 3, weight: 1, axes: dim - 1 } as const] : []),
  ];
  return { features };
}

function briefly(innerSteps: number): Omit<Starts, 'features'> {
  return { training: { outerSteps: 3, innerSteps, lbfgsSteps: 0 }, refine: { maxSteps: 10_000 } };
}

/** Small weights leave a network close to the sum of its few waves, which freezes into more patterns than a rougher field. */
const IN_THE_PLANE: Starts = {
  features: [
    { kind: 'shell', count: 64, spread: 0.3, amplitude: 4, weight: 1 },
    { kind: 'shell', count: 6, spread: 0.35, amplitude: 4, weight: 8 },
    { kind: 'shell', count: 2, spread: 0.1, amplitude: 4, weight: 1 },
  ],
  network: { gain: 0.1 },
  ...briefly(4),
};

/**
 * For patterns with a size of their own. Many weak waves grow into the best patterns, and in 3D into networks; a few
 * strong ones freeze into the most varied; and one for each axis makes a perfect lattice.
 * Training is brief, since more of it anneals every start to the same few states. From 2D up it is briefer still,
 * since more steps find nothing more.
 */
function leadingWaves(dim: number): Starts {
  if (dim === 2) return IN_THE_PLANE;
  const features: FeatureSettings[] = [
    ...(dim > 2 ? [ONE_LENGTH] : []),
    { kind: 'shell', count: 64, spread: 0.3, amplitude: 1, weight: dim > 2 ? 2 : 1 },
    { kind: 'shell', count: 64, spread: 0.3, amplitude: 4, weight: 2 },
    {
      kind: 'shell',
      count: dim === 1 ? 2 : 4 * dim,
      spread: dim === 1 ? 0.5 : 0.25,
      amplitude: 4,
      weight: dim > 2 ? 1 : 6,
    },
    { kind: 'shell', count: dim, spread: 0.1, amplitude: 4, weight: 1 },
  ];
  return { features, ...briefly(dim > 2 ? 4 : 10) };
}

/** For a relaxed cell, where perfect crystals are wanted more than varied defects. */
function crystalWaves(dim: number): Starts {
  const features: FeatureSettings[] = [
    ONE_LENGTH,
    { kind: 'shell', count: 64, spread: 0.3, amplitude: 0.2, weight: 1 },
    { kind: 'shell', count: 64, spread: 0.15, amplitude: 4, weight: 2 },
    { kind: 'shell', count: dim, spread: 0.1, amplitude: 4, weight: 1 },
  ];
  // With fewer steps, a third as many runs reach bcc.
  return { features, ...briefly(10) };
}

/** For networks that train until they converge. Balls reach the round states, and random fields the rest. */
function ballsAndWaves(dim: number): Starts {
  const features: FeatureSettings[] = [
    { kind: 'ball', amplitude: 1, weight: 6 },
    { kind: 'separable', maxFrequency: 1, amplitude: 1, weight: 1 },
    { kind: 'cartesian', maxFrequency: 1, amplitude: 1, weight: 1, ...(dim > 3 && { axes: 3 }) },
  ];
  const training = { points: 512, innerSteps: 400, outerSteps: 200, learningRate: 0.004, penalty: 3, lbfgsSteps: 0 };
  return { features, network: { blocks: 4 }, training };
}

/**
 * A formula trains on a lattice, where each step costs as much for each field, and the grid would soon undo what many
 * steps had gained. Weak noise finds what the uniform state falls into, and strong noise what lies beyond a barrier.
 */
function mixedPhases(dim: number): Starts {
  const features = longWaves(dim).features.map((each) => ({ ...each, amplitude: Math.min(each.amplitude, 2) }));
  return { features, network: { width: 16, blocks: 1 }, ...briefly(4) };
}

function inFixedBox(dim: number, hasOwnLength: boolean, isGeneral: boolean): Starts {
  return (hasOwnLength ? leadingWaves : isGeneral ? mixedPhases : longWaves)(dim);
}

const BY_REGIME: Record<Regime['name'], (dim: number, hasOwnLength: boolean, isGeneral: boolean) => Starts> = {
  'fixed box': inFixedBox,
  'round shape': inFixedBox,
  'relaxed cell': crystalWaves,
  gridless: ballsAndWaves,
};

export function defaultStarts(problems: readonly Problem[], method: Method): Starts {
  const hasOwnLength = problems.some((problem) => reduce(problem).wave);
  const isGeneral = problems.some((problem) => reduce(problem).general);
  return BY_REGIME[regimeOf(problems[0], { method }).name](problems[0].domain.dim, hasOwnLength, isGeneral);
}
