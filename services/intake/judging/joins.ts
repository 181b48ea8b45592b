// Each way to read an axis's ends says which samples are copies, and how the field goes on beyond the file.
import { largestOf, type Slices } from '../slices.ts';
import { type Ends, SURPRISE } from './reading.ts';

/** The sixth difference, which is tiny on a resolved field and not at a wrong join. */
const ROUGHNESS = [1, -6, 15, -20, 15, -6, 1];
/** Of the range. A smaller jump heals without changing the state. */
const LEAST_JUMP = 0.1;
/** Of the range. Solvers leave errors of this size however many digits they write, and those need not join up. */
export const NEGLIGIBLE = 1e-6;

export interface SlicedAxis {
  side: number;
  slices: Slices;
  /** The shortest of the other axes. */
  breadth: number;
  /** The step in which the values were stored. */
  quantum: number;
  range: number;
  noise: number;
}

/** The least difference between samples that says anything about the field. */
function grainOf({ quantum, range }: SlicedAxis): number {
  return Math.max(quantum, NEGLIGIBLE * range);
}

/** One axis, under one reading of its ends. */
export class Join {
  /** The largest gap between a sample that is dropped and the one that it should copy. */
  readonly mismatch: number;
  private readonly cells: number;
  /** Many codes leave the corners of their ghost layers unset, so those are not looked at. */
  private readonly points: number;

  constructor(
    private readonly axis: SlicedAxis,
    readonly ends: Ends,
    mostMismatch: number,
  ) {
    const { side, slices, breadth } = axis;
    this.cells = side - ends.extra;
    this.points = slices.within(Math.min(ends.extra >> 1, breadth >> 2));
    let mismatch = 0;
    for (let depth = 0; depth < (ends.extra + 1) >> 1 && mismatch <= mostMismatch; depth++)
      for (const index of [depth, side - 1 - depth])
        mismatch = Math.max(mismatch, this.gap(index, this.sourceOf(index)));
    this.mismatch = mismatch;
  }

  /** The kept sample that stands at this index, which may lie beyond the file. */
  private sourceOf(index: number): number {
    const { extra, isWalled } = this.ends;
    const [start, period] = [extra >> 1, isWalled ? 2 * this.cells : this.cells];
    const place = (((index - start) % period) + period) % period;
    return start + (isWalled ? Math.min(place, period - place - 1 + (extra % 2)) : place);
  }

  private gap(from: number, to: number): number {
    if (from === to) return 0;
    const [a, b] = [this.axis.slices.at(from), this.axis.slices.at(to)];
    let most = 0;
    for (let at = 0; at < this.points; at++) most = Math.max(most, Math.abs(a[at] - b[at]));
    return most;
  }

  /** The largest sixth difference about these indexes. */
  private roughnessAt(middles: readonly number[]): number {
    let most = 0;
    for (const middle of middles) {
      const slices = ROUGHNESS.map((_, tap) => this.axis.slices.at(this.sourceOf(middle + tap - 3)));
      for (let at = 0; at < this.points; at++) {
        let sum = 0;
        for (let tap = 0; tap < ROUGHNESS.length; tap++) sum += ROUGHNESS[tap] * slices[tap][at];
        most = Math.max(most, Math.abs(sum));
      }
    }
    return most + 32 * grainOf(this.axis);
  }

  private get first(): number {
    return this.ends.extra >> 1;
  }

  private get last(): number {
    return this.first + this.cells - 1 + (this.ends.isWalled ? this.ends.extra % 2 : 0);
  }

  private inner(margin: number): number[] {
    const count = Math.max(0, this.cells - 2 * margin);
    // Along a very long axis, a part of it stands for the whole.
    const step = Math.ceil(count / 4096) || 1;
    return Array.from({ length: Math.floor(count / step) }, (_, at) => this.first + margin + at * step);
  }

  /** Over the ends, and just inside them. */
  roughness(): { across: number; inside: number } {
    const { first, last } = this;
    return {
      across: Math.max(this.roughnessAt([first, last]), 10 * this.mismatch),
      inside: this.roughnessAt([first + 3, first + 4, last - 4, last - 3]),
    };
  }

  /** Whether an interface lies across the faces or beside them, no rougher than those inside. */
  crossesInterface(roughness: number): boolean {
    const rise = largestOf([0, 1, 2, 3].map((depth) => this.gap(this.first + depth, this.last - depth)));
    const isSteep = !this.ends.isWalled && rise > this.axis.range / 4;
    return isSteep && roughness <= 2 * this.roughnessAt(this.inner(3));
  }

  /** An interface that lies across the faces is no steeper than those inside, and goes on in the samples beside them. */
  isBroken(): boolean {
    const { first, last, axis } = this;
    const across = this.ends.isWalled ? 0 : this.gap(first, last);
    if (across <= LEAST_JUMP * axis.range) return false;
    const inside = largestOf(this.inner(0).map((index) => this.gap(index, Math.min(index + 1, last))));
    if (across <= 1.1 * inside + 2 * axis.noise) return false;
    const [start, second, end, before] = [first, first + 1, last, last - 1].map(axis.slices.at);
    const isAbrupt = (value: number, at: number): boolean =>
      Math.abs(value - end[at]) >
      Math.max(across / 2, 5 * Math.abs(value - second[at]), 5 * Math.abs(end[at] - before[at]));
    return across > 2 * inside || start.subarray(0, this.points).some(isAbrupt);
  }

  /** Whether the field changes along the axis by anything that counts. */
  varies(): boolean {
    return this.inner(0).some((index) => this.gap(this.first, index) > NEGLIGIBLE * this.axis.range);
  }

  /** How far apart its copies would be by chance. */
  spread(): number {
    const { extra, isWalled } = this.ends;
    const { side } = this.axis;
    if (extra < (isWalled ? 2 : 1)) return 0;
    // Symmetry about the faces makes the ends equal too, but then also the samples beside them. So does a plateau.
    if (extra === 1) return Math.min(this.gap(1, side - 2), this.gap(0, 1), this.gap(side - 1, side - 2));
    const depths = isWalled ? [extra >> 1, extra] : [1, extra >> 1, extra - 1];
    return largestOf(depths.flatMap((depth) => [this.gap(0, depth), this.gap(side - 1, side - 1 - depth)]));
  }

  /** How differently the two go on beyond the file. A crystal goes on in the same way with a cell more or less. */
  disagreement(other: Join): number {
    const beyond = [1, 2, 3].flatMap((depth) => [-depth, this.axis.side - 1 + depth]);
    return largestOf(beyond.map((index) => this.gap(this.sourceOf(index), other.sourceOf(index))));
  }
}

/** The surprise of each join at what the values show: copies that it leaves unexplained, or a seam that need not be. */
export function surprisesAt(joins: readonly Join[], axis: SlicedAxis): number[] {
  const { side, quantum, range, noise } = axis;
  // However many digits they have, the tails of a plateau say less than an interface does.
  const surprise = (weight: number, seen: number, expected: number): number =>
    Math.min(
      weight * Math.log(Math.max(1, seen / expected)),
      2 * SURPRISE.unconventional + 2 * Math.log1p(seen / (1e-4 * range)),
    ) || 0;
  // A faint ripple can nearly repeat by itself. Copies to the last digit count even on the faintest tail of a pattern.
  const slackOf = ({ mismatch }: Join): number => 3 * (mismatch + (mismatch <= 4 * quantum ? quantum : grainOf(axis)));
  const copies = joins
    .map((join) => ({ join, spread: join.spread(), expected: slackOf(join) }))
    .filter(({ join, spread, expected }) => spread > 10 * expected && join.varies())
    .sort((a, b) => b.spread / b.expected - a.spread / a.expected)
    .slice(0, 4);
  const seams = joins.map((join) => join.roughness());
  const smoothestBeside = ({ ends }: Join, own: number): number =>
    Math.min(
      ...seams.map(({ across, inside }, at) => {
        const other = joins[at].ends;
        const isSmooth = across <= 2 * inside;
        // A seam at the same place compares directly. One elsewhere must be as smooth as the field beside it.
        if ((ends.isWalled || !other.isWalled) && other.extra >> 1 === ends.extra >> 1)
          return across * (isSmooth ? 1.5 : ends.isWalled ? 2 : 4);
        if (!isSmooth) return Number.POSITIVE_INFINITY;
        // A mirror has no jump, so it is somewhat smoother on any tail.
        return Math.max(own / 8, across * (other.isWalled && !ends.isWalled ? 8 : 2));
      }),
    );
  return joins.map((join, at) => {
    const unexplained = copies.map((copy) =>
      surprise(2, Math.min(copy.spread, copy.join.disagreement(join)), copy.expected),
    );
    const { across, inside } = seams[at];
    const byChance = Math.min(inside, 20 * noise);
    const seam = side < 8 ? 0 : surprise(5, across, 2 * Math.max(smoothestBeside(join, inside), byChance));
    // The kink of a drawn field can pass for a slight seam, but not for a strong one.
    const strong = Math.min(SURPRISE.clear, Math.max(0, seam - SURPRISE.unconventional));
    return Math.max(seam > 0 && join.crossesInterface(across) ? 0 : seam + strong, ...unexplained);
  });
}
