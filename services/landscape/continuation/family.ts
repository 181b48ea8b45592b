// The problems along a range, in one set of unknowns. Each problem has reduced variables of its own, so all are mapped to the first's.

import { energyOn } from '../../energy/choose.ts';
import type { BoxEnergy } from '../../energy/energy.ts';
import { mendMasses } from '../../energy/held.ts';
import { slicesOf, spreadAmong } from '../../field/components.ts';
import { resample } from '../../field/series.ts';
import { reduce, toReduced } from '../../functional/reduced.ts';
import type { Along } from '../../model/continuation.ts';
import { type Field, type Problem, placedIn, type ReducedField } from '../../model/problem.ts';
import { problemAt } from '../../model/sweep.ts';
import { allocate, combine, copyOf, type Vector } from '../../native/vectors.ts';
import { orthonormalize } from '../../optimize/lobpcg.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';

/** A change of the fields by their own spread counts as much as the whole range, if that spread is at least this. */
const LEAST_SPREAD = 0.3;

/** One problem of a family. A `place` is the family's unknowns, and after them its number, weighted. */
export class Slice {
  readonly energy: BoxEnergy;
  /** For each field, its own unknown is `ratio` times the family's, plus `offset`. */
  private readonly lines: { ratio: number; offset: number }[];
  private readonly gain: number;

  constructor(
    private readonly family: Family,
    readonly value: number,
    readonly problem: Problem,
  ) {
    const [own, first] = [reduce(problem), reduce(family.first)];
    this.energy = energyOn(problem, placedIn(problem, family.field));
    this.gain = own.unit / first.unit;
    this.lines = own.fields.map(({ centre, half }, at) => ({
      ratio: first.fields[at].half / half,
      offset: (first.fields[at].centre - centre) / half,
    }));
  }

  /** The family's unknowns leave the masses open, and each problem has its own. */
  private unknownsAt(place: Vector): Vector {
    const x = copyOf(place.subarray(0, -1));
    const ones = slicesOf(this.family.ones, this.lines.length);
    for (const [at, each] of slicesOf(x, this.lines.length).entries())
      combine([each], [each, ones[at]], [this.lines[at].ratio, this.lines[at].offset]);
    mendMasses(this.energy.space, x);
    return x;
  }

  private scaled(vector: Vector, power: 1 | -1, factor: number = 1): Vector {
    for (const [at, each] of slicesOf(vector, this.lines.length).entries()) {
      const scale = (factor * this.lines[at].ratio) ** power;
      if (scale !== 1) combine([each], [each], [scale]);
    }
    return vector;
  }

  forceAt(place: Vector): Vector {
    const force = allocate(place.length - 1);
    this.energy.evaluate(this.unknownsAt(place), force);
    return this.scaled(force, 1, this.gain);
  }

  /** Its `apply` overwrites the vector that it is given. */
  hessianAt(place: Vector): SymmetricOperator {
    const { apply, precondition } = (this.energy.quickened?.() ?? this.energy).hessianAt(this.unknownsAt(place));
    return {
      apply: (vector, out) => {
        apply(this.scaled(vector, 1), out);
        this.scaled(out, 1, this.gain);
      },
      precondition: (vector) => {
        precondition(this.scaled(vector, -1, this.gain));
        this.scaled(vector, -1);
      },
    };
  }

  fieldAt(place: Vector): ReducedField {
    return this.energy.space.fieldAt(this.unknownsAt(place));
  }

  /** The changes that cost nothing or would alter a mass, in the family's unknowns. */
  idleModesAt(place: Vector): Vector[] {
    const { space } = energyOn(this.problem, this.fieldAt(place));
    const modes = [...space.heldModes(), ...space.nullModes()];
    return orthonormalize(
      modes.map((mode) => this.scaled(mode, -1)),
      1e-3,
    );
  }
}

export class Family {
  /** The unknowns of fields that are 1 everywhere. */
  readonly ones: Vector;
  /** From the number to the last entry of a place. */
  readonly weight: number;
  readonly low: number;
  readonly high: number;
  /** The place of the field that it was made with. */
  readonly origin: Vector;
  private readonly own: Slice;
  private latest: Slice;

  constructor(
    readonly first: Problem,
    readonly field: ReducedField,
    value: number,
    private readonly along: Along,
  ) {
    [this.low, this.high] = [Math.min(along.from, along.to), Math.max(along.from, along.to)];
    this.own = this.latest = new Slice(this, value, first);
    const { space } = this.own.energy;
    this.ones = space.unknownsOf({ ...field, values: allocate(field.values.length).fill(1) });
    const spread = Math.max(LEAST_SPREAD, spreadAmong(field.values, first.fields.length));
    this.weight = (spread * Math.sqrt(space.origin.length)) / (this.high - this.low);
    this.origin = this.placeFrom(space.origin, value);
  }

  placeFrom(unknowns: Vector, value: number): Vector {
    const place = allocate(unknowns.length + 1);
    place.set(unknowns);
    place[unknowns.length] = this.weight * value;
    return place;
  }

  /** Of a field on any grid. */
  placeOf(field: Field, value: number): Vector {
    const here = resample(toReduced(this.first, field), this.field.shape);
    return this.placeFrom(this.own.energy.space.unknownsOf(here), value);
  }

  /** The range's ends and the first value stay exact, since they name problems. */
  valueAt(place: Vector): number {
    const value = place[place.length - 1] / this.weight;
    const rounding = 1e-14 * Math.max(Math.abs(this.low), Math.abs(this.high));
    return [this.own.value, this.low, this.high].find((each) => Math.abs(each - value) <= rounding) ?? value;
  }

  /** Nothing outside the range, where there may be no problem. */
  at(value: number): Slice | undefined {
    if (!(value >= this.low && value <= this.high)) return undefined;
    if (value === this.own.value) return this.own;
    if (value !== this.latest.value)
      this.latest = new Slice(this, value, problemAt(this.first, { [this.along.name]: value }));
    return this.latest;
  }
}
