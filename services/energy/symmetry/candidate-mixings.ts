// The exchanges and changes of sign that are worth a trial.

import { determinant, Matrix, solve } from 'ml-matrix';
import { keyOf, type Mixing } from '../../field/mixing.ts';
import { meanOf } from '../../field/statistics.ts';
import { permutations } from '../../field/symmetry.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Symmetry } from '../../model/outcomes.ts';
import { type Problem, wallsOf } from '../../model/problem.ts';
import type { Subject } from './subject.ts';

/** A linear map of the fields, in the user's variables, as rows. */
type Linear = number[][];

/** Up to this many fields, every map is tried. Beyond it, those whose products make the usual ones. */
const FEW_FIELDS = 3;
const MOST_BLENDS = 4;

function distinct<Item>(items: readonly Item[], numbersOf: (item: Item) => number[]): Item[] {
  return [...new Map(items.map((item) => [keyOf(numbersOf(item)), item])).values()];
}

function negated(row: readonly number[]): number[] {
  return row.map((each) => 0 - each);
}

function tuples<Item>(choices: readonly Item[][]): Item[][] {
  return choices.reduce<Item[][]>((all, own) => all.flatMap((start) => own.map((each) => [...start, each])), [[]]);
}

/** Newton's method on the energy of uniform fields. The point that all symmetries leave in place is stationary. */
function stationaryNear(problem: Problem, subject: Subject, start: number[]): number[] {
  const free = [...start.keys()].filter((at) => !subject.isHeld[at]);
  const shape = subject.varies.map((isVaried) => (isVaried ? 14 : 2));
  const grid = { shape, lengths: problem.domain.lengths, walls: wallsOf(problem) };
  const slopeAt = (levels: number[]): number[] => {
    const slopes = subject.slopes(subject.uniform(levels, grid));
    return free.map((at) => meanOf(slopes[at]));
  };
  const levels = [...start];
  for (let steps = 0, change = 1; free.length > 0 && steps < 20 && change > 1e-15; steps++) {
    const slope = slopeAt(levels);
    const curvature = free.map((at) =>
      slopeAt(levels.with(at, levels[at] + 1e-6)).map((each, row) => (each - slope[row]) / 1e-6),
    );
    if (!curvature.flat().every(Number.isFinite)) return start;
    const step = solve(curvature, Matrix.columnVector(slope), true).getColumn(0);
    for (const [place, at] of free.entries()) levels[at] -= step[place];
    change = Math.hypot(...step);
  }
  return levels.every(Number.isFinite) ? levels : start;
}

export class CandidateMixings {
  private readonly halves: number[];
  private readonly identity: Linear;
  private readonly centres: number[][];

  constructor(
    problem: Problem,
    private readonly subject: Subject,
  ) {
    const { fields } = reduce(problem);
    this.halves = fields.map(({ half }) => half);
    this.identity = fields.map((_, row) => fields.map((_, at) => Number(at === row)));
    const userLevel = (level: number): number[] =>
      fields.map(({ mass, centre, half }) => mass ?? (level - centre) / half);
    const starts = [subject.base, fields.map(({ mass }) => mass ?? 0)];
    const solved = starts.map((start) => stationaryNear(problem, subject, start));
    const all = [userLevel(0), userLevel(0.5), ...solved, ...starts];
    this.centres = all.filter((centre, place) =>
      all.slice(0, place).every((other) => centre.some((each, at) => Math.abs(each - other[at]) > 1e-13)),
    );
  }

  /** The simplest come first. */
  all(): Mixing[] {
    const { identity } = this;
    const forms = this.forms();
    const signed = (rows: number[][]): number[][] => rows.flatMap((row) => [row, negated(row)]);
    const maps =
      identity.length <= FEW_FIELDS ? tuples(identity.map(() => signed(forms))) : this.simpleMaps(signed(forms));
    const changes = (map: Linear): number =>
      map.reduce(
        (sum, row, at) =>
          sum + Number(keyOf(row) !== keyOf(identity[at])) + row.filter((each) => each < 0).length / 100,
        0,
      );
    const ranked = maps.map((map) => ({ map, rank: changes(map) })).filter(({ rank }) => rank > 0);
    return this.placed(ranked.sort((a, b) => a.rank - b.rank).map(({ map }) => map));
  }

  /** Among many fields, those that turn as the parts of a vector do, when the box does. */
  asVectors({ order, flips }: Symmetry): Mixing[] {
    const { identity } = this;
    if (identity.length <= FEW_FIELDS) return [];
    const dim = order.length;
    const turned = (starts: number[]): Linear =>
      identity.map((row, at) => {
        const start = starts.find((each) => at >= each && at < each + dim);
        if (start === undefined) return row;
        return flips[at - start] ? negated(identity[start + order[at - start]]) : identity[start + order[at - start]];
      });
    const starts = [...identity.keys()].filter((at) => at + dim <= identity.length);
    const pairs = starts.flatMap((first) => starts.filter((at) => at >= first + dim).map((at) => [first, at]));
    const maps = [...starts.map((at) => [at]), ...pairs, starts.filter((at) => at % dim === 0)].map(turned);
    return this.placed([...maps, ...maps.map((map) => map.map(negated))]);
  }

  /** Each field, and each sum that might be exchanged with one, such as the last component of a mixture. */
  private forms(): number[][] {
    const { identity, halves, subject } = this;
    const blends = subject.blends.map((blend) => {
      const row = blend.map((each, at) => each / halves[at]);
      const largest = row.reduce((most, each) => (Math.abs(each) > Math.abs(most) * (1 + 1e-9) ? each : most));
      return row.map((each) => Number((each / largest).toPrecision(14)));
    });
    const sums = [halves.map(() => 1), subject.isHeld.map(Number)].filter((row) => row.includes(1));
    return distinct([...identity, ...sums, ...blends], (row) => row).slice(0, identity.length + MOST_BLENDS);
  }

  private simpleMaps(forms: number[][]): Linear[] {
    const { identity } = this;
    const places = [...identity.keys()];
    const pairs = places.flatMap((first) => places.slice(first + 1).map((second) => [first, second]));
    const swapped = (map: Linear, [first, second]: number[]): Linear =>
      map.with(first, map[second]).with(second, map[first]);
    const signings = (map: Linear, some: number[]): Linear[] =>
      tuples(map.map((row, at) => (some.includes(at) ? [row, negated(row)] : [row])));
    const orders =
      places.length <= 5
        ? permutations(places)
        : [places.toReversed(), ...places.map((step) => places.map((at) => (at + step) % places.length))];
    return [
      ...signings(identity, places),
      ...places.flatMap((at) => forms.map((form) => identity.with(at, form))),
      ...pairs.flatMap((pair) => signings(swapped(identity, pair), pair)),
      ...pairs.flatMap((first, at) => pairs.slice(at + 1).map((second) => swapped(swapped(identity, first), second))),
      ...orders.flatMap((order) =>
        signings(
          order.map((at) => identity[at]),
          places.length === 4 ? places : [],
        ),
      ),
    ];
  }

  /** About each centre, and in the reduced variables. A map must keep volumes, and every held mean. */
  private placed(maps: Linear[]): Mixing[] {
    const { halves, subject, centres } = this;
    const keepsMeans = (map: Linear): boolean =>
      map.every((row, at) => !subject.isHeld[at] || row.every((each, from) => each === 0 || subject.isHeld[from]));
    const mixings = distinct(maps.filter(keepsMeans), (map) => map.flat())
      .filter((map) => Math.abs(Math.abs(determinant(map)) - 1) < 1e-9)
      .map((map) => map.map((row, at) => row.map((each, from) => (each * halves[from]) / halves[at])));
    return mixings.flatMap((map) => {
      const about = centres.map((centre) =>
        map.flatMap((row, at) => [...row, row.reduce((sum, each, from) => sum - each * centre[from], centre[at])]),
      );
      return about.filter((mixing, place) => about.findIndex((other) => String(other) === String(mixing)) === place);
    });
  }
}
