// Widths and leading waves, from an energy in reduced form. Built-in and typed energies share these rules.

import type { Scales } from './definition.ts';

/** The width for a gradient term ε²/2 |∇u|². A stiff phase gives the interface a sharp foot. */
export function interfaceWidth(epsilon: number, stiffness: number): number {
  return epsilon * Math.min(1, 5 / stiffness) ** 0.3;
}

/** For the symbol ε²k² + σ/k². */
export function repelledScales(epsilon: number, sigma: number): Required<Scales> {
  // The symbol's least value, which weakens the phases and so widens the interfaces. At 1 no pattern is left.
  const weakening = Math.min(1, 2 * epsilon * Math.sqrt(sigma));
  // Patterns grow from the wave of that least value, and lengthen as they segregate, towards the best sharp layers.
  const weak = (sigma / epsilon ** 2) ** (1 / 4) * Math.max(0.7 + 0.3 * weakening, 1 - (1 - weakening) ** 2 / 2);
  const strong = 2 * Math.PI * Math.cbrt(sigma / (64 * Math.SQRT2 * epsilon));
  return { width: epsilon * (1 + 1.25 * weakening), wave: Math.min(weak, strong) };
}

/**
 * For the symbol 6(1 − k²/wave²)²/depth²: a few harmonics of the wave, and more as a deep well sharpens the interfaces.
 */
export function crystalWidth(wave: number, depth: number): number {
  return 1 / (wave * (0.36 + 0.38 * Math.sqrt(depth)));
}
