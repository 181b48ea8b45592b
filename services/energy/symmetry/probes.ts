// Random fields with the held means, on which a symmetry is tried.

import { slicesOf } from '../../field/components.ts';
import { smoothRandomValues } from '../../field/random-field.ts';
import { largestSize, setMean } from '../../field/statistics.ts';
import { turnField } from '../../field/symmetry.ts';
import { type Problem, product, type ReducedField, wallsOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { allocate } from '../../native/vectors.ts';
import type { Motion } from './group.ts';
import type { Part, Subject } from './subject.ts';

/** Energies are equal within this share of the size of their terms. Rounding is 10,000 times less. */
export const EQUAL_ENERGIES = 1e-11;
/** In reduced units. The largest passes both phases from any mean between them, and the least shows weak terms. */
const AMPLITUDES = [1, 2.5, 0.4, 1.6];
/** The sides of the boxes, in widths. Together they hold every wave that a state can. */
const SIDES = [24, 6, 96, 400];
/** Odd, so that no wave is its own mirror image. By dimension, and then by how many axes a template varies along. */
const SAMPLES = [0, 15, 15, 9, 5];
const TEMPLATE_SAMPLES = [0, 189, 63, 27, 9];
const LEAST_SAMPLES = 5;

export interface Probe {
  field: ReducedField;
  /** Under a template, the same with no waves. What the held means make constant is in both, and cancels. */
  flat?: ReducedField;
}

/**
 * A template is moved under the samples, and never the samples themselves, so that a true symmetry holds to rounding
 * on any grid. The box only sets the wave numbers, and so need not be the problem's.
 */
export class Probes {
  private readonly random = new Random(0, 'symmetries');
  private readonly probes: Probe[];
  private readonly known = { whole: [], bulk: [] } as Record<Part, { energy: number; size: number }[]>;
  /** How many symmetries have been tried. */
  trials: number = 0;

  constructor(
    private readonly problem: Problem,
    private readonly subject: Subject,
  ) {
    const { varies } = subject;
    const fine = varies.map((isVaried) => (isVaried ? TEMPLATE_SAMPLES[varies.filter(Boolean).length] : LEAST_SAMPLES));
    // Most trials fail on the first, so it is small.
    const small = varies.map(() => LEAST_SAMPLES);
    this.probes = Array.from({ length: 8 }, (_, at) => this.draw(at, at === 0 ? small : undefined));
    if (varies.includes(true)) this.probes.push(this.draw(2, fine));
  }

  /** Shrunk until it lies well inside the formula's domain. */
  draw(index: number, shape: number[] = this.subject.varies.map(() => SAMPLES[this.subject.varies.length])): Probe {
    const { problem, subject, random } = this;
    const side = subject.width * SIDES[index % SIDES.length];
    const box = { shape, lengths: shape.map(() => side), walls: wallsOf(problem) };
    const hasTemplate = subject.varies.includes(true);
    const noise = allocate(subject.base.length * product(shape));
    for (const [at, values] of slicesOf(noise, subject.base.length).entries()) {
      // A template may couple to any wave. Without one, long waves let the grid integrate by parts exactly.
      if (hasTemplate) for (let each = 0; each < values.length; each++) values[each] = random.uniform();
      else values.set(smoothRandomValues(box, (3.01 * side) / ((shape[0] - 1) >> 2), random));
      setMean(values, subject.isHeld[at] ? 0 : (largestSize(values) * random.normal()) / 3);
      const peak = largestSize(values);
      for (let each = 0; each < values.length; each++) values[each] /= peak;
    }
    const size = product(shape);
    const fieldOf = (amplitude: number): ReducedField => ({
      ...box,
      values: noise.map((value, at) => subject.base[Math.floor(at / size)] + amplitude * value),
    });
    let amplitude = AMPLITUDES[(index + Math.floor(index / SIDES.length)) % AMPLITUDES.length];
    while (amplitude > 1e-9 && !Number.isFinite(subject.measure(fieldOf(1.2 * amplitude)).size)) amplitude *= 0.6;
    return { field: fieldOf(amplitude), ...(hasTemplate && { flat: fieldOf(0) }) };
  }

  holds(motion: Motion, part: Part = 'whole'): boolean {
    this.trials++;
    return this.probes.slice(0, part === 'bulk' ? 2 : undefined).every((probe, at) => {
      this.known[part][at] ??= this.measure(probe, part);
      const { energy, size } = this.known[part][at];
      return Math.abs(this.measure(probe, part, motion).energy - energy) <= EQUAL_ENERGIES * size;
    });
  }

  private measure({ field, flat }: Probe, part: Part, motion?: Motion): { energy: number; size: number } {
    const of = (each: ReducedField): { energy: number; size: number } =>
      this.subject.measure(motion ? turnField(each, motion) : each, motion?.shift, part);
    const { energy, size } = of(field);
    return { energy: energy - (flat && part === 'whole' ? of(flat).energy : 0), size };
  }
}
