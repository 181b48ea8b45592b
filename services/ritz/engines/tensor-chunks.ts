import * as tf from '@tensorflow/tfjs-core';
import type { Architecture } from '../../model/network.ts';
import { layoutOf } from '../network.ts';
import { bytesPerPoint } from './tensor-memory.ts';
import { BatchNetwork } from './tensor-network.ts';

type Tensor = tf.Tensor;

/** WebAssembly's heap ends at 4 GB and never shrinks, and each thread has one. A GPU needs long chunks to keep busy. */
const CHUNK_BYTES = { wasm: 2 ** 27, gpu: 2 ** 30 };

/** How many points a backend takes at a time. It does not depend on free memory, so that a seed gives one result. */
export function chunkPointsFor(architecture: Architecture, backend: string): number {
  const bytes = backend === 'wasm' ? CHUNK_BYTES.wasm : CHUNK_BYTES.gpu;
  return Math.ceil(bytes / bytesPerPoint(architecture));
}

/** `rowsOf` takes the chunk's rows from a tensor that has one for each point of the batch. */
type OfChunk = (chunk: BatchNetwork, rowsOf: (whole: Tensor) => Tensor) => Tensor;

/** The network on a batch of any size, with the tensors of one chunk alive at a time. Use it inside `tf.tidy`. */
export class ChunkedNetwork {
  private readonly count: number;
  /** A batch of one chunk keeps its forward pass for the gradient. A longer one repeats it. */
  private readonly whole?: BatchNetwork;

  constructor(
    private readonly architecture: Architecture,
    private readonly weights: Float64Array,
    private readonly points: Float64Array,
    private readonly chunkPoints: number,
  ) {
    this.count = points.length / architecture.lengths.length;
    if (this.count <= chunkPoints) this.whole = this.networkOn(points);
  }

  values(): Tensor {
    return this.whole?.u ?? tf.concat([...this.eachChunk(({ u }) => u)]);
  }

  sum(term: OfChunk): Tensor {
    if (this.whole) return term(this.whole, (rows) => rows);
    let total: Tensor = tf.scalar(0);
    for (const part of this.eachChunk(term)) {
      const earlier = total;
      total = tf.add(earlier, part);
      tf.dispose([earlier, part]);
    }
    return total;
  }

  private *eachChunk(compute: OfChunk): Generator<Tensor> {
    const axes = this.architecture.lengths.length;
    for (let first = 0; first < this.count; first += this.chunkPoints) {
      const length = Math.min(this.chunkPoints, this.count - first);
      const points = new Float64Array(axes * length);
      for (let axis = 0; axis < axes; axis++) {
        const start = axis * this.count + first;
        points.set(this.points.subarray(start, start + length), axis * length);
      }
      yield tf.tidy(() => compute(this.networkOn(points), (whole) => tf.slice(whole, [first, 0], [length, 1])));
    }
  }

  private networkOn(points: Float64Array): BatchNetwork {
    const { lengths, frequencies } = this.architecture;
    const upload = (values: Float64Array, start: number, rows: number, columns: number): Tensor =>
      tf.tensor2d(new Float32Array(values.subarray(start, start + rows * columns)), [rows, columns]);
    return new BatchNetwork(
      layoutOf(this.architecture),
      (start, rows, columns) => upload(this.weights, start, rows, columns),
      frequencies.length === 0
        ? { scales: lengths }
        : { frequencies: tf.tensor2d(frequencies), scales: lengths.map((length) => (2 * Math.PI) / length) },
      tf.transpose(upload(points, 0, lengths.length, points.length / lengths.length)),
    );
  }
}
