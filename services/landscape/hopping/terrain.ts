// Where a hop acts: a ball in the box.

import { componentsOf } from '../../field/components.ts';
import { filterOf, radialSymbol } from '../../field/filter.ts';
import { coordinatesOf, sumOverAxes } from '../../field/indexing.ts';
import { meanOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Random } from '../../model/random.ts';
import { gapAlong } from './displace.ts';

/** A place is the best of this many draws. More would send hop after hop to one defect that cannot be mended. */
const DRAWS = 4;

/** One field of those that a chain has reached, and the length of its pattern. */
export class Terrain {
  private strengths?: Float64Array;

  constructor(
    readonly field: ReducedField,
    /** Its mean, whether or not that is held. */
    readonly mass: number,
    readonly period: number,
    /** Of a formula: its value in each phase, and the field that says where the pattern is weak, if that is another. */
    private readonly formula?: { levels: number[]; lead?: Terrain },
  ) {}

  /** The side of a contrast that its mean lies on. Several fields must agree on that, so a formula's take neither. */
  get leaning(): number {
    return this.formula ? 0 : this.mass;
  }

  anyPhase(random: Random): number {
    const levels = this.formula?.levels ?? [-1, 1];
    return levels[Math.floor(random.uniform() * levels.length)];
  }

  /** Its values in two phases. */
  anyContrast(random: Random): { centre: number; half: number } {
    if (!this.formula) return { centre: 0, half: 1 };
    const levels = [...this.formula.levels];
    const [low, high] = [0, 1].flatMap(() => levels.splice(Math.floor(random.uniform() * levels.length), 1));
    return { centre: (high + low) / 2, half: (high - low) / 2 };
  }

  /** From a grid point to each of the others. */
  squaredDistances(centre: readonly number[]): Float64Array {
    return sumOverAxes(this.field.shape, (axis, index) => gapAlong(this.field, axis, index - centre[axis]) ** 2);
  }

  /** The mean square over about one period, at each point. */
  localPower(values: Float64Array): Float64Array {
    const filter = filterOf(this.field);
    const blur = radialSymbol(filter, this.field.lengths, (kSquared) => Math.exp((-kSquared * this.period ** 2) / 8));
    return filter.filter(
      values.map((value) => value * value),
      blur,
    );
  }

  anyPlace(random: Random): number[] {
    return coordinatesOf(this.anyOffset(random), this.field.shape);
  }

  /** A pattern is weak at its defects, and strong where it is in order. */
  placeWhere(wanted: 'weak' | 'strong', random: Random): number[] {
    if (this.formula?.lead) return this.formula.lead.placeWhere(wanted, random);
    this.strengths ??= this.localPower(this.field.values.map((value) => value - this.mass));
    const { strengths } = this;
    const drawn = Array.from({ length: DRAWS }, () => this.anyOffset(random));
    drawn.sort((a, b) => strengths[a] - strengths[b]);
    return coordinatesOf(drawn[wanted === 'weak' ? 0 : DRAWS - 1], this.field.shape);
  }

  private anyOffset(random: Random): number {
    return Math.floor(random.uniform() * this.field.values.length);
  }
}

/** One for each field. */
export function terrainsOf(problem: Problem, field: ReducedField, period: number): Terrain[] {
  const { fields, general, lead } = reduce(problem);
  const components = componentsOf(field);
  const terrainOf = (at: number, leading?: Terrain): Terrain => {
    const formula = general && { levels: general.phases.map((phase) => phase[at]), lead: leading };
    return new Terrain(components[at], fields[at].mass ?? meanOf(components[at].values), period, formula);
  };
  const leading = terrainOf(lead);
  return components.map((_, at) => (at === lead ? leading : terrainOf(at, leading)));
}

export interface Site {
  terrain: Terrain;
  /** A grid point. */
  centre: number[];
  radius: number;
}

/** The field with `filling` inside the ball. It passes from one to the other over the length `edge`. */
export function filledIn({ terrain, centre, radius }: Site, filling: Float64Array, edge: number): Float64Array {
  const { values } = terrain.field;
  const out = terrain.squaredDistances(centre);
  for (let at = 0; at < out.length; at++) {
    const share = Math.min(1, Math.max(0, 0.5 + (radius - Math.sqrt(out[at])) / edge));
    out[at] = values[at] + share * (filling[at] - values[at]);
  }
  return out;
}
