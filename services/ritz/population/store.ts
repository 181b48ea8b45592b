import * as tf from '@tensorflow/tfjs-core';
import type { TensorBackend } from '../engines/engine.ts';

type Tensor = tf.Tensor;

/** A population's tensors that outlive a step. Each has the members along its first axis. */
export class Store {
  private readonly held = new Set<Tensor>();

  constructor(
    private readonly backend: TensorBackend,
    readonly members: number,
  ) {}

  /** `fill` writes one member's part, which starts as zeros. Inside `tf.tidy`, the tensor ends with it. */
  upload(shape: number[], fill: (part: Float32Array, member: number) => void): Tensor {
    const size = tf.util.sizeFromShape(shape);
    const values = new Float32Array(this.members * size);
    for (let member = 0; member < this.members; member++)
      fill(values.subarray(member * size, (member + 1) * size), member);
    return tf.tensor(values, [this.members, ...shape]);
  }

  /** The same, kept until the store is released. */
  constant(shape: number[], fill: (part: Float32Array, member: number) => void): Tensor {
    return this.keep(this.upload(shape, fill));
  }

  /** One number for each member. */
  numbers(of: (member: number) => number): Tensor {
    return this.constant([1, 1], (part, member) => part.fill(of(member)));
  }

  keep(tensor: Tensor): Tensor {
    this.held.add(tf.keep(tensor));
    return tensor;
  }

  drop(tensors: Tensor[]): void {
    for (const tensor of tensors) this.held.delete(tensor);
    tf.dispose(tensors);
  }

  /** Frees `old`, and keeps `next` in its place. */
  replace(old: Tensor, next: Tensor): Tensor {
    this.drop([old]);
    return this.keep(next);
  }

  /** Each member's parts, end to end. */
  joined(parts: Tensor[]): Tensor {
    return tf.concat(
      parts.map((part) => tf.reshape(part, [this.members, -1])),
      1,
    );
  }

  /** One read-back, with a row for each member. */
  async read(parts: () => Tensor[]): Promise<Float32Array[]> {
    const joined = tf.tidy(() => this.joined(parts()));
    try {
      const values = await joined.data<'float32'>();
      this.backend.check?.();
      const size = values.length / this.members;
      return Array.from({ length: this.members }, (_, member) => values.subarray(member * size, (member + 1) * size));
    } finally {
      joined.dispose();
    }
  }

  release(): void {
    this.drop([...this.held]);
    this.backend.trim?.();
  }
}
