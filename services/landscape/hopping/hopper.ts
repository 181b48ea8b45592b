import { componentsOf, joined } from '../../field/components.ts';
import { differenceNorms, setMean, spreadOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { type Problem, product } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { withinBounds } from '../descent/within-bounds.ts';
import { DOMAIN_MOVES, type Move, PATTERN_MOVES } from './moves.ts';
import { filledIn, type Terrain } from './terrain.ts';

/** In periods. */
const RADIUS = { first: 2, least: 0.5 };
/** Each move's radius grows or shrinks until this share of its hops leave their basin. */
const LEAVING_SHARE = 0.8;
const ADAPTATION = 0.4;
/** A hop has left its basin if it changed as much as this share of one cell of the pattern. */
const CHANGED_CELLS = 0.2;
/** Without a length of their own, domains are measured in this share of the longest side. */
const DOMAIN_SHARE = 1 / 4;

/** Proposes hops, and learns from their outcomes how large they have to be. */
export class Hopper {
  readonly period: number;
  /** How many cells of that length the box holds. */
  readonly cells: number;
  private readonly isPatterned: boolean;
  private readonly edge: number;
  private readonly widest: number;
  private readonly moves: { move: Move; radius: number }[];
  private last = 0;

  constructor(
    private readonly problem: Problem,
    private readonly random: Random,
  ) {
    const { wave = 0, width } = reduce(problem);
    const { lengths } = problem.domain;
    const longest = Math.max(...lengths);
    this.isPatterned = wave * longest >= 2 * Math.PI;
    this.period = this.isPatterned ? (2 * Math.PI) / wave : DOMAIN_SHARE * longest;
    this.cells = product(lengths.map((length) => Math.max(1, length / this.period)));
    this.edge = this.isPatterned ? this.period / 2 : 4 * width;
    this.widest = Math.hypot(...lengths);
    const radius = Math.min(RADIUS.first * this.period, longest / 3);
    this.moves = (this.isPatterned ? PATTERN_MOVES : DOMAIN_MOVES).map((move) => ({ move, radius }));
  }

  /** The fields' values, changed inside one ball, and at the same masses. */
  propose(terrains: readonly Terrain[]): Float64Array {
    const { random, problem } = this;
    const [terrain] = terrains;
    this.last = Math.floor(random.uniform() * this.moves.length);
    const { move, radius } = this.moves[this.last];
    const centre = this.isPatterned ? terrain.placeWhere('weak', random) : terrain.anyPlace(random);
    const ball = { centre, radius: radius * 2 ** (2 * random.uniform() - 1) };
    // Each field makes the same draws, and so the same move.
    const seed = terrains.length > 1 ? random.bits32() : undefined;
    const fields = terrains.map((own) => {
      const site = { ...ball, terrain: own };
      const filling = move.filling(site, seed === undefined ? random : new Random(seed, 'move'));
      return { ...own.field, values: move.fillsBox ? filling : filledIn(site, filling, this.edge) };
    });
    const whole =
      this.isPatterned && !reduce(problem).general?.fence ? joined(fields) : withinBounds(problem, joined(fields));
    for (const [at, own] of componentsOf(whole).entries())
      if (problem.fields[at].mass !== undefined) setMean(own.values, terrains[at].mass);
    return whole.values;
  }

  /** Call with where the last proposal came to rest. */
  learn(values: Float64Array, landed: Float64Array): void {
    const hasLeft =
      this.cells * differenceNorms(values, landed).l2 ** 2 > CHANGED_CELLS * Math.max(0.01, spreadOf(values) ** 2);
    const own = this.moves[this.last];
    const radius = own.radius * Math.exp(ADAPTATION * (LEAVING_SHARE - Number(hasLeft)));
    own.radius = Math.min(this.widest, Math.max(RADIUS.least * this.period, radius));
  }
}
