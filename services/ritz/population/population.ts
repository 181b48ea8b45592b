import * as tf from '@tensorflow/tfjs-core';
import type { Architecture, Network } from '../../model/network.ts';
import type { Problem } from '../../model/problem.ts';
import type { Engine } from '../engines/engine.ts';
import { BatchNetwork, type FeatureMap } from '../engines/tensor-network.ts';
import { ERROR_PROBES, probesOf } from '../history.ts';
import { layoutOf, type WeightLayout } from '../network.ts';
import { widest } from './footprint.ts';
import { Store } from './store.ts';

type Tensor = tf.Tensor;

/** One run. Its problem, box, feature map and seed are its own. */
export interface Member {
  network: Network;
  problem: Problem;
  seed: number;
}

/** Where each of a network's weights lies in a layout with more features. */
function placesIn(wide: WeightLayout, architecture: Architecture): Int32Array {
  const own = layoutOf(architecture);
  const places = new Int32Array(own.count).map((_, at) => at + wide.layers[0].bias - own.layers[0].bias);
  const placeRow = (from: number, to: number): void => {
    const waves = own.features / 2;
    for (let wave = 0; wave < waves; wave++) {
      places[from + wave] = to + wave;
      places[from + waves + wave] = to + wide.features / 2 + wave;
    }
  };
  for (let row = 0; row < architecture.width; row++) placeRow(row * own.features, row * wide.features);
  placeRow(own.linear, wide.linear);
  places[own.linearScale] = wide.linearScale;
  places[own.offset] = wide.offset;
  return places;
}

/**
 * Networks of one width and depth as one batch. Those with fewer features are padded with weights that stay at zero.
 * No op mixes two members, so not even a NaN passes from one to another.
 */
export class Population {
  readonly store: Store;
  readonly layout: WeightLayout;
  readonly dim: number;
  private readonly places: Int32Array[];
  private readonly map: FeatureMap;
  private readonly isOwn: Tensor;
  private readonly probes: Tensor;

  /** Frees every tensor of the population when `use` ends. */
  static async on<Result>(
    engine: Engine,
    members: Member[],
    use: (population: Population) => Promise<Result>,
  ): Promise<Result> {
    if (!engine.backend) throw new Error(`The engine ${engine.name} cannot train a population.`);
    await engine.backend.activate();
    const store = new Store(engine.backend, members.length);
    try {
      return await use(new Population(store, members));
    } finally {
      store.release();
    }
  }

  private constructor(
    store: Store,
    readonly members: Member[],
  ) {
    const architectures = members.map(({ network }) => network.architecture);
    const { dim } = members[0].problem.domain;
    this.store = store;
    this.dim = dim;
    this.layout = layoutOf(widest(architectures));
    this.places = architectures.map((each) => placesIn(this.layout, each));
    this.map = {
      frequencies: store.constant([this.layout.features / 2, dim], (part, member) =>
        part.set(architectures[member].frequencies.flat()),
      ),
      scales: store.constant([1, dim], (part, member) =>
        part.set(architectures[member].lengths.map((length) => (2 * Math.PI) / length)),
      ),
    };
    this.isOwn = store.constant([this.layout.count], (part, member) => {
      for (const place of this.places[member]) part[place] = 1;
    });
    this.probes = store.constant([ERROR_PROBES, dim], (part, member) => {
      const byAxis = probesOf(members[member].problem, members[member].seed);
      part.set(byAxis.map((_, at) => byAxis[(at % dim) * ERROR_PROBES + Math.floor(at / dim)]));
    });
  }

  /** The members' weights as the host has them now. */
  uploadWeights(): Tensor {
    return this.store.upload([this.layout.count], (part, member) => {
      const { weights } = this.members[member].network;
      const places = this.places[member];
      for (let at = 0; at < weights.length; at++) part[places[at]] = weights[at];
    });
  }

  /** Takes a member's own entries from its row of weights, or of their gradient. */
  unpad(member: number, row: Float32Array, out: Float64Array): void {
    const places = this.places[member];
    for (let at = 0; at < out.length; at++) out[at] = row[places[at]];
  }

  networkOn(weights: Tensor, positions: Tensor): BatchNetwork {
    const weightsAt = (start: number, rows: number, columns: number): Tensor =>
      tf.reshape(tf.slice(weights, [0, start], [-1, rows * columns]), [-1, rows, columns]);
    return new BatchNetwork(this.layout, weightsAt, this.map, positions);
  }

  /** A network's gradient in the shape of the weights. */
  gradientFrom(parts: Tensor[]): Tensor {
    return tf.mul(this.store.joined(parts), this.isOwn);
  }

  /** Each field at the points where the history measures steps. */
  probe(weights: Tensor): Tensor {
    return tf.tidy(() => this.networkOn(weights, this.probes).u);
  }
}
