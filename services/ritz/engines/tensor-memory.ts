// Kept apart from the ops, so that a process can size a device's work without loading TensorFlow.js.
import type { Architecture } from '../../model/network.ts';
import { layoutOf } from '../network.ts';

/** About how many tensors a gradient makes that are as wide as a layer, and as wide as the features. */
const TENSORS = { eachLayer: 24, ofFeatures: 16 };

/** What one gradient holds for each of its points. */
export function bytesPerPoint(architecture: Architecture): number {
  const { layers, features } = layoutOf(architecture);
  const numbers = TENSORS.eachLayer * layers.length * architecture.width + TENSORS.ofFeatures * features;
  return Float32Array.BYTES_PER_ELEMENT * numbers;
}
