import { fixedBox } from './fixed-box.ts';
import type { Regime } from './regime.ts';

/** A disc, ball or cylinder. A run may land on its state turned by any angle, which no move of the grid gives. */
export const roundShape: Regime = { ...fixedBox, name: 'round shape', hasOneGrid: false };
