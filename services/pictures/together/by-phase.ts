import type { Rgb } from '../colours.ts';
import { readOut, type Variable } from '../scale.ts';
import { blend, DARK, FIELD_COLOURS, PALE, type Palette, squaredDistance } from './swatches.ts';

type Phase = readonly number[];

/** Drawn values closer than this count as equal, so that rounding never decides a colour. */
const ALIKE = 0.02;
/** A point this many gaps between phases away from the nearest is half dark. */
const STRAY = 0.9;

function byValues(one: Phase, other: Phase): number {
  return one.map((value, index) => value - other[index]).find((change) => Math.abs(change) > ALIKE) ?? 0;
}

/** The phase that is richest in a field takes that field's colour, so that it keeps it along a sweep. */
function coloursOf(phases: readonly Phase[]): Rgb[] {
  const taken = new Map<Phase, Rgb>();
  for (const index of phases[0].keys()) {
    const most = Math.max(...phases.map((phase) => phase[index]));
    const richest = phases.find((phase) => phase[index] > most - ALIKE && !taken.has(phase));
    if (richest) taken.set(richest, FIELD_COLOURS[index]);
  }
  const left = [PALE, ...FIELD_COLOURS.filter((colour) => ![...taken.values()].includes(colour))];
  const all = [PALE, ...FIELD_COLOURS];
  // Past nine phases the colours come round again, darker.
  const darker = (index: number): Rgb =>
    all[index % all.length].map((part) => part * 0.6 ** Math.floor(index / all.length)) as Rgb;
  let extra = all.length;
  return phases.map((phase) => taken.get(phase) ?? left.shift() ?? darker(extra++));
}

/** Each phase has a colour, and a point blends them by its nearness to each. The phases are in drawn values. */
export function paletteByPhase(given: readonly Phase[], variables: readonly Variable[]): Palette {
  const phases = given.toSorted(byValues);
  const colours = coloursOf(phases);
  const labelOf = (phase: Phase): string =>
    variables.map((variable, index) => `${variable.name} = ${readOut(variable, phase[index])}`).join(', ');
  const swatches = [
    ...phases.map((at, index) => ({ at, colour: colours[index], label: `nearest ${labelOf(at)}` })),
    { colour: DARK, label: 'far from every phase' },
  ];
  const squaredGaps = phases.map((phase) =>
    Math.min(...phases.filter((other) => other !== phase).map((other) => squaredDistance(phase, other))),
  );
  const weights = new Float64Array(swatches.length);
  weights[phases.length] = 1 / (STRAY ** 2 * Math.max(...squaredGaps, ALIKE)) ** 2;
  return {
    swatches,
    colourAt(point: ArrayLike<number>): Rgb {
      for (let index = 0; index < phases.length; index++)
        weights[index] = 1 / (squaredDistance(phases[index], point) ** 2 + 1e-12);
      return blend(swatches, weights);
    },
  };
}
