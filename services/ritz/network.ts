import { slicesOf } from '../field/components.ts';
import { randomCouplings, randomMeans } from '../functional/mixtures.ts';
import { reduce } from '../functional/reduced.ts';
import type { FieldScale } from '../functional/reduced-form.ts';
import type { Architecture, Network } from '../model/network.ts';
import type { Problem } from '../model/problem.ts';
import { Random } from '../model/random.ts';
import type { FeatureSettings, NetworkSettings, RunSettings } from '../model/settings.ts';
import { frequenciesFor } from './features.ts';

export interface Layer {
  matrix: number;
  bias: number;
  inputs: number;
}

/** Offsets into the weight vector. Layer 0 is the input layer. */
export interface WeightLayout {
  features: number;
  layers: Layer[];
  output: number;
  linear: number;
  linearScale: number;
  offset: number;
  count: number;
}

/** Whether the state that entered the previous layer is added to this one's output. */
export function closesBlock(layer: number): boolean {
  return layer > 0 && layer % 2 === 0;
}

export function layoutOf({ width, blocks, lengths, frequencies }: Architecture): WeightLayout {
  const features = 2 * frequencies.length || lengths.length;
  const layers: Layer[] = [];
  let output = 0;
  for (let layer = 0; layer <= 2 * blocks; layer++) {
    const inputs = layer === 0 ? features : width;
    layers.push({ matrix: output, bias: output + width * inputs, inputs });
    output += width * (inputs + 1);
  }
  const linearScale = output + width + features;
  return {
    features,
    layers,
    output,
    linear: output + width,
    linearScale,
    offset: linearScale + 1,
    count: linearScale + 2,
  };
}

function architectureFor(
  problem: Problem,
  features: FeatureSettings,
  { width, blocks }: NetworkSettings,
  seed: number,
): Architecture {
  const frequencies = frequenciesFor(features, problem, new Random(seed, 'frequencies'));
  return { width, blocks, lengths: problem.domain.lengths, frequencies };
}

/**
 * A run's untrained network, in the reduced variable: Kaiming weights, zero biases, and the offset at the mass.
 * Several fields begin with the same hidden layers, and with outputs that vary together as their phases do.
 */
export function initialNetwork(
  problem: Problem,
  features: FeatureSettings,
  settings: NetworkSettings,
  seed: number,
): Network {
  const { width, gain } = settings;
  const architecture = architectureFor(problem, features, settings, seed);
  const layout = layoutOf(architecture);
  const random = new Random(seed, 'weights');
  const draw = (count: number, inputs: number, scale: number = 1): Float64Array =>
    new Float64Array(count).map(() => scale * Math.sqrt(gain / inputs) * random.normal());
  const hidden = layout.layers.map(({ inputs }) => draw(width * inputs, inputs));
  const { general, mass } = reduce(problem);
  const mixing = new Random(seed, 'mixing');
  const [means, couplings] = general
    ? [randomMeans(problem, mixing), randomCouplings(problem, mixing)]
    : [[mass], [[1]]];
  const outputs = couplings[0].map(() =>
    [width, layout.features].flatMap((count) => [...draw(count, count, features.amplitude)]),
  );
  const weights = new Float64Array(means.length * layout.count);
  for (const [field, own] of slicesOf(weights, means.length).entries()) {
    for (const [layer, { matrix }] of layout.layers.entries()) own.set(hidden[layer], matrix);
    for (const [noise, output] of outputs.entries())
      for (const [at, weight] of output.entries()) own[layout.output + at] += couplings[field][noise] * weight;
    own[layout.linearScale] = 1;
    own[layout.offset] = means[field];
  }
  return { architecture, weights };
}

/** The network whose values are scale·u + added. */
export function scaledNetwork({ architecture, weights }: Network, scale: number, added: number): Network {
  const { output, linearScale, offset } = layoutOf(architecture);
  const scaled = weights.map((weight, at) => (at >= output && at < linearScale ? scale * weight : weight));
  scaled[offset] = added + scale * weights[offset];
  return { architecture, weights: scaled };
}

function eachScaled(problem: Problem, network: Network, lineOf: (scale: FieldScale) => [number, number]): Network {
  const { fields } = reduce(problem);
  const weights = network.weights.slice();
  for (const [field, own] of slicesOf(weights, fields.length).entries())
    own.set(scaledNetwork({ ...network, weights: own }, ...lineOf(fields[field])).weights);
  return { architecture: network.architecture, weights };
}

/** The same network, giving the user's variables. */
export function networkFromReduced(problem: Problem, network: Network): Network {
  return eachScaled(problem, network, ({ centre, half }) => [half, centre]);
}

export function networkToReduced(problem: Problem, network: Network): Network {
  return eachScaled(problem, network, ({ centre, half }) => [1 / half, -centre / half]);
}

function drawFeatures(settings: RunSettings, seed: number): FeatureSettings {
  return new Random(seed, 'features').weighted(settings.features);
}

/** That of `startingNetwork`, without the cost of its weights. */
export function startingArchitecture(problem: Problem, settings: RunSettings, seed: number): Architecture {
  return architectureFor(problem, drawFeatures(settings, seed), settings.network, seed);
}

/** The feature map that a run draws, and its untrained network. */
export function startingNetwork(
  problem: Problem,
  settings: RunSettings,
  seed: number,
): { features: FeatureSettings; network: Network } {
  const features = drawFeatures(settings, seed);
  return { features, network: initialNetwork(problem, features, settings.network, seed) };
}
