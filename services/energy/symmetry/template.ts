// The shifts that are worth a trial, from the waves of whatever in a formula varies with the position.

import { determinant, inverse, Matrix } from 'ml-matrix';
import { coordinatesOf, stridesOf } from '../../field/indexing.ts';
import { keyOf } from '../../field/mixing.ts';
import { powerOf, type Series, seriesOf, sidesOf } from '../../field/series.ts';
import { turnField } from '../../field/symmetry.ts';
import type { Symmetry } from '../../model/outcomes.ts';
import { type Problem, type Samples, wallsOf } from '../../model/problem.ts';
import { Closure } from './closure.ts';
import { echelon } from './flows.ts';
import type { Subject } from './subject.ts';

/** By how many axes a template varies along. */
const SAMPLES = [1, 480, 120, 36, 12];
const MOST_PATTERNS = 12;
const MOST_SHIFTS = 2048;
/** A grid can misplace a template with corners, so a shift this near to a simple fraction is tried as that too. */
const FRACTION = { denominator: 240, within: 1e-3 };

interface Wave {
  /** Whole periods along each axis. */
  periods: number[];
  /** The same, with none between walls. */
  felt: number[];
  size: number;
  /** In turns. */
  phase: number;
}

export function wrapped(shift: readonly number[]): number[] {
  return shift.map((each) => Math.max(0, each - Math.floor(each + 1e-9)));
}

function coefficientOf({ reach, re, im }: Series, periods: readonly number[]): Pick<Wave, 'size' | 'phase'> {
  if (periods.some((each, axis) => Math.abs(each) > reach[axis])) return { size: 0, phase: 0 };
  const at = stridesOf(sidesOf(reach)).reduce((sum, stride, axis) => sum + stride * (periods[axis] + reach[axis]), 0);
  return { size: Math.hypot(re[at], im[at]), phase: Math.atan2(im[at], re[at]) / (2 * Math.PI) };
}

function divisorOf(numbers: readonly number[]): number {
  const common = (a: number, b: number): number => (b === 0 ? Math.abs(a) : common(b, a % b));
  return numbers.reduce(common);
}

/** Axes on which these waves are independent, one for each. */
function pivotsOf(waves: readonly Wave[]): number[] {
  return echelon(waves.map(({ felt }) => felt)).map((row) => row.findIndex(Boolean));
}

/** One way to read a template: some of its patterns, and their strongest waves in independent directions. */
class Reading {
  readonly waves: Wave[] = [];

  constructor(private readonly patterns: Samples[]) {
    for (const pattern of patterns) {
      const series = seriesOf(pattern);
      const { reach, re, im } = series;
      const least = 1e-24 * powerOf(series);
      const powers = re.subarray(0, re.length >> 1).map((each, at) => each ** 2 + im[at] ** 2);
      const strong = [...powers.keys()].filter((at) => powers[at] > least).sort((a, b) => powers[b] - powers[a]);
      for (const at of strong.slice(0, 200)) {
        const periods = coordinatesOf(at, sidesOf(reach)).map((index, axis) => reach[axis] - index);
        const felt = periods.map((each, axis) => (pattern.walls?.[axis] ? 0 : each));
        const wave = { periods, felt, ...coefficientOf(series, periods) };
        if (pivotsOf([...this.waves, wave]).length > this.waves.length) this.waves.push(wave);
      }
    }
  }

  /** Those that put on each of the first `rank` waves that of some turned pattern, or its negative. */
  shiftsAfter(symmetry: Symmetry, rank: number): number[][] {
    const [waves, origin] = [this.waves.slice(0, rank), symmetry.order.map(() => 0)];
    if (waves.length === 0) return [origin];
    const turned = this.patterns.map((pattern) => seriesOf(turnField(pattern, symmetry)));
    const pivots = pivotsOf(waves);
    const back = inverse(new Matrix(waves.map(({ felt }) => pivots.map((axis) => felt[axis]))));
    /** The shift that advances one wave by this many turns, and leaves the others. */
    const advancing = (wave: number, turns: number): number[] =>
      origin.map((_, axis) => (pivots.includes(axis) ? turns * back.get(pivots.indexOf(axis), wave) : 0));
    const added = (a: number[], b: number[]): number[] => wrapped(a.map((each, axis) => each + b[axis]));
    const halves = new Closure(origin, added, (shift) => shift, MOST_SHIFTS);
    let starts = [origin];
    for (const [at, { periods, size, phase }] of waves.entries()) {
      halves.add(advancing(at, 0.5));
      const alike = turned
        .map((each) => coefficientOf(each, periods))
        .filter((each) => Math.abs(each.size - size) < 0.02 * size);
      const turns = new Map(alike.map((each) => [keyOf(wrapped([2 * (each.phase - phase)])), each.phase - phase]));
      starts = starts.flatMap((start) => [...turns.values()].map((each) => added(start, advancing(at, each))));
    }
    return starts.flatMap((start) => halves.elements.map((half) => added(start, half))).slice(0, MOST_SHIFTS);
  }
}

export class Template {
  /** Each has one axis, its `freeAxes` entry, along which no other runs. */
  slides: number[][] = [];
  private freeAxes: number[] = [];
  private readonly readings: Reading[] = [];

  /** `isSlide` tries a direction. */
  constructor(problem: Problem, subject: Subject, isSlide: (direction: number[]) => boolean) {
    const [{ varies, base }, { lengths }, walls] = [subject, problem.domain, wallsOf(problem)];
    if (varies.includes(true)) {
      const grid = {
        shape: varies.map((isVaried) => (isVaried ? SAMPLES[varies.filter(Boolean).length] : 1)),
        lengths,
        walls,
      };
      // Terms such as a·cos + b·sin only show their phase together, in the force on a uniform field.
      const forces = subject.slopes(subject.uniform(base, grid)).slice(0, base.length);
      for (const all of [subject.templates(grid), forces]) {
        const finite = all.filter((values) => values.every(Number.isFinite)).slice(0, MOST_PATTERNS);
        this.readings.push(new Reading(finite.map((values) => ({ ...grid, values }))));
      }
    }
    const waves = this.readings[0]?.waves ?? [];
    for (let rank = 0; rank <= waves.length; rank++) {
      const pivots = pivotsOf(waves.slice(0, rank));
      const others = [...lengths.keys()].filter((axis) => !walls?.[axis] && !pivots.includes(axis));
      const across = others.map((axis) => Template.across(waves.slice(0, rank), pivots, axis, lengths.length));
      const kept = [...others.keys()].filter(
        (at) => across[at].every((each, axis) => !each || !varies[axis]) || isSlide(across[at]),
      );
      if (kept.length <= this.slides.length) continue;
      [this.slides, this.freeAxes] = [kept.map((at) => across[at]), kept.map((at) => others[at])];
    }
  }

  /** The least whole direction that no wave feels, on this axis and the pivots. */
  private static across(waves: Wave[], pivots: number[], free: number, dim: number): number[] {
    const minor = (axes: number[]): number =>
      axes.length === 0 ? 1 : Math.round(determinant(waves.map(({ felt }) => axes.map((axis) => felt[axis]))));
    const direction = Array.from({ length: dim }, (_, axis) => {
      if (axis === free) return minor(pivots);
      return pivots.includes(axis) ? -minor(pivots.with(pivots.indexOf(axis), free)) : 0;
    });
    const divisor = divisorOf(direction) * Math.sign(direction.find(Boolean) ?? 1);
    return direction.map((each) => each / divisor + 0);
  }

  /** The same shift, but for slides. */
  plain(given: readonly number[]): number[] {
    let shift = [...given];
    for (const [at, slide] of this.slides.entries()) {
      const amount = shift[this.freeAxes[at]] / slide[this.freeAxes[at]];
      shift = shift.map((each, axis) => each - amount * slide[axis]);
    }
    return wrapped(shift);
  }

  /** The shifts that might make a symmetry of this turn of the box, shortest first. */
  shiftsAfter(symmetry: Symmetry): number[][] {
    const { denominator, within } = FRACTION;
    const rank = symmetry.order.length - this.slides.length;
    const found = this.readings
      .flatMap((reading) => reading.shiftsAfter(symmetry, rank))
      .map((each) => this.plain(each));
    const simple = found
      .map((shift) => shift.map((each) => Math.round(each * denominator) / denominator))
      .filter((shift, at) => shift.every((each, axis) => Math.abs(each - found[at][axis]) < within));
    const exact = [symmetry.order.map(() => 0), ...simple.map(wrapped), ...found];
    const first = new Map(exact.toReversed().map((shift) => [keyOf(shift), shift]));
    return [...first.values()].sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  }
}
