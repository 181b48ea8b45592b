import type { Samples } from '../../model/problem.ts';

/** −d²/dx² as a series in the three-point difference. Its first term is that stencil; all four, the nine-point one. */
const STENCIL_SERIES = [1, 1 / 12, 1 / 90, 1 / 560];

/** A step of some finite-difference dynamics that never raises the energy. */
export interface StencilFlow {
  readonly timeStep: number;
  /** About the time that a mode takes to grow by e, in steps, times its eigenvalue. */
  readonly drag: number;
  /** Returns the size of the step. */
  step(u: Float64Array): number;
  /** Reduced, by the scheme's own sum. */
  energy(u: Float64Array): number;
}

/**
 * What central differences take for a wave's squared number along an axis. Three points would change a leading wave's
 * length by more than a crystal can bear, so such a problem gets a wide stencil.
 */
export function stencilOn(
  { shape, lengths }: Pick<Samples, 'shape' | 'lengths'>,
  isWide: boolean,
): (axis: number, frequency: number) => number {
  const series = STENCIL_SERIES.slice(0, isWide ? undefined : 1);
  return (axis, frequency) => {
    const difference = (2 * Math.sin((Math.PI * frequency) / shape[axis])) ** 2;
    return (
      (shape[axis] / lengths[axis]) ** 2 *
      series.reduce((sum, each, power) => sum + each * difference ** (power + 1), 0)
    );
  };
}
