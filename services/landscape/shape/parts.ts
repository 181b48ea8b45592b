// The scalar fields by whose shapes a state of a typed energy is known.

import { Matrix, solve } from 'ml-matrix';
import { type Group, turningSets } from '../../energy/symmetry/group.ts';
import { isNearlyUniform } from '../../energy/uniform.ts';
import { componentsOf, joined } from '../../field/components.ts';
import { imagesOf, keyOf, type Mixing, mixedBy, rowsOf } from '../../field/mixing.ts';
import { meanOf, rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Topology } from '../../model/topology.ts';
import { glance } from './classify.ts';

export interface Part {
  field: ReducedField;
  topology: Topology;
  mean: number;
}

/** Fields that turn into each other. Only their size has a shape, unless that is the same everywhere. */
export interface Vector extends Part {
  places: number[];
  /** Its mean, in the user's units. Absent for a field that can be raised by any amount. */
  size?: number;
  isWinding: boolean;
}

export function partOf(field: ReducedField, topology: Topology = glance(field)): Part {
  return { field, topology, mean: meanOf(field.values) };
}

/** Each of these fields, and all that the listed symmetries exchange them with, as rows of a mixing. */
export function exchangedRows({ mixings, generators, placings }: Group, places: readonly number[]): number[][] {
  const all = [...generators, ...placings.flatMap(({ mixing }) => (mixing ? [mixing] : []))];
  const changes = [...new Map(all.map((mixing) => [keyOf(mixing), mixing])).values()];
  return imagesOf(
    places.map((at) => rowsOf(mixings[0])[at]),
    changes,
  );
}

export class Parts {
  readonly vectors: Vector[];
  /** The fields that belong to no vector. */
  readonly scalars: number[];
  private readonly flows: Mixing[];
  private readonly known = new Map<string, Part>();

  /** A lone field's `topology` is taken as given. */
  constructor(
    private readonly problem: Problem,
    private readonly group: Group,
    private readonly field: ReducedField,
    topology: Topology,
  ) {
    this.flows = [...group.turns, ...group.screws.map(({ rates }) => rates)];
    const sets = turningSets(this.flows);
    this.vectors = sets.map((places) => this.vectorOf(places));
    this.scalars = [...problem.fields.keys()].filter((at) => !sets.flat().includes(at));
    if (problem.fields.length === 1) this.known.set(keyOf(group.mixings[0]), partOf(field, topology));
  }

  /** Of one row of a mixing. */
  made(row: number[]): Part {
    const part = this.known.get(keyOf(row)) ?? partOf(mixedBy(this.field, [row]));
    this.known.set(keyOf(row), part);
    return part;
  }

  own(place: number): Part {
    return this.made(rowsOf(this.group.mixings[0])[place]);
  }

  private vectorOf(places: number[]): Vector {
    const { problem, field } = this;
    const own = places.map((at) => componentsOf(field)[at]);
    if (own.length === 1) {
      const mean = meanOf(own[0].values);
      return { ...partOf({ ...field, values: own[0].values.map((each) => each - mean) }), places, isWinding: false };
    }
    // The point that no turn moves.
    const rows = this.flows.flatMap(rowsOf);
    const constants = Matrix.columnVector(rows.map((row) => -row[row.length - 1]));
    const still = solve(
      rows.map((row) => row.slice(0, -1)),
      constants,
      true,
    ).getColumn(0);
    const { fields } = reduce(problem);
    const sizes = own[0].values.map((_, at) =>
      Math.sqrt(
        places.reduce((sum, place, k) => sum + (fields[place].half * (own[k].values[at] - still[place])) ** 2, 0),
      ),
    );
    const full = Math.max(rangeOf(sizes).max, fields[places[0]].half);
    const size = { ...field, values: sizes.map((each) => (2 * each) / full - 1) };
    const isWinding = isNearlyUniform(size, 4e-3) && !isNearlyUniform(joined(own));
    return { ...partOf(size, isWinding ? glance(joined(own)) : undefined), places, size: meanOf(sizes), isWinding };
  }
}
