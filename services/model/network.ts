import { z } from 'zod';
import { count, finiteArray, lengths, numbers } from './values.ts';

/**
 * The global residual network. With features φ(x) and σ(z) = max(z, 0)^1.5:
 *
 *     h ← A φ + a
 *     h ← h + σ(W₂ σ(W₁ h + b₁) + b₂)     once for each block
 *     u = v·h + β₁ w·φ + β₂
 *
 * φ is the cosines, then the sines, of 2π k·x/L for each row k of `frequencies`; with no rows, it is x.
 * Weights are one vector: A, a, then each W and b, then v, w, β₁, β₂, with matrices row by row.
 * Several fields each have such a vector, and these lie end to end.
 */
export const trainedNetworkSchema = z.strictObject({
  architecture: z.strictObject({ width: count, blocks: count, lengths, frequencies: z.array(numbers) }),
  weights: finiteArray,
});

export type Network = z.infer<typeof trainedNetworkSchema>;
export type Architecture = Network['architecture'];
