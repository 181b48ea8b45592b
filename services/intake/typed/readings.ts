// The readings of a file under a typed energy, by the one measure: their oddity, their joins and the true residual.
import { componentsOf } from '../../field/components.ts';
import { meanOf } from '../../field/statistics.ts';
import { sourceOf } from '../../functional/typed/source.ts';
import { InputError } from '../../model/errors.ts';
import { type Field, fieldIn, type Problem } from '../../model/problem.ts';
import type { ImportOptions } from '../../wire/service.ts';
import { statedVariable } from '../import-options.ts';
import { plainBox, quotedBoxes, usualBoxes } from '../judging/boxes.ts';
import type { AxisReading } from '../judging/likely-ends.ts';
import { unsteadiness } from '../judging/rank.ts';
import { type Box, cellsOf, SURPRISE } from '../judging/reading.ts';
import { STEADY } from '../judging/trial.ts';
import { forEachAxis } from '../reading/given.ts';
import type { ReadOptions } from '../reading/options.ts';
import { usualOrders } from '../reading/stated/order.ts';
import { imbalanceOf } from './imbalance.ts';
import { type Layout, layoutOf, type Stored } from './layout.ts';
import { fromOrigin, type Origin, originsOf, usualOrigin } from './origins.ts';
import { namesIn, statedProblem } from './setting.ts';

/** Many codes store x last. */
const OTHER_ORDER = 4;
const MOST_ENDS = 6;
/** Readings that a symmetry of the energy relates have imbalances within this share of each other. */
const ALIKE = 1e-3;

export interface Reading {
  layout: Layout;
  ends: AxisReading[];
  box: Box;
  origin: Origin;
  /** In that box and between those walls, with its cell fixed. */
  problem: Problem;
  imbalance: number;
  surprise: number;
}

export interface Evidence {
  stored: Stored;
  flags: ReadOptions;
  options: ImportOptions;
  /** Set for a field sent to the API, which promises x first, one sample for each cell, and the first at 0. */
  isPlain?: boolean;
  isOrderKnown?: boolean;
}

export function dependsOnPosition(problem: Problem): boolean {
  return sourceOf(problem).density.roles.has('position');
}

/** In the problem's variable and box. */
export function fieldOf({ layout, ends, problem }: Pick<Reading, 'layout' | 'ends' | 'problem'>): Field {
  const { shape, values } = layout.field(ends);
  return fieldIn(problem, shape, values);
}

export class Readings {
  readonly usual: Layout;
  private readonly stated: Problem;
  private readonly problems = new Map<string, Problem>();

  /** Without `isOpen`, there are only those of the ends, and the rest is as it is stated or usual. */
  constructor(
    private readonly evidence: Evidence,
    private readonly isOpen: boolean,
  ) {
    const { stored, options } = evidence;
    this.usual = this.layoutIn();
    const [names, fields] = [namesIn(options), componentsOf(this.usual.field(this.usual.likely.together[0].ends))];
    this.stated = statedProblem(options, stored.shape.length, (name) => meanOf(fields[names.indexOf(name)].values));
  }

  /** With the likeliest ends, and before any energy is evaluated. */
  first(): Pick<Reading, 'layout' | 'ends' | 'problem'> {
    const [layout, [{ ends }]] = [this.usual, this.usual.likely.together];
    return { layout, ends, problem: this.problemIn(plainBox(layout.exhibit, cellsOf(layout.exhibit, ends)), ends) };
  }

  /** Least surprising first. */
  ranked(): Reading[] {
    const { isPlain, isOrderKnown, flags, stored } = this.evidence;
    const found = this.under(this.usual);
    const leastOf = (readings: Reading[]): number => Math.min(...readings.map(({ imbalance }) => imbalance));
    const isOrderOpen = this.isOpen && !(isPlain || isOrderKnown || flags.axes) && stored.shape.length > 1;
    for (const order of isOrderOpen && leastOf(found) >= STEADY / 10 ? usualOrders(stored.shape.length).slice(1) : [])
      found.push(...this.under(this.layoutIn(order)));
    const least = leastOf(found);
    return found
      .map((each) => ({ ...each, surprise: each.surprise + unsteadiness(each.imbalance, least) }))
      .sort((a, b) => a.surprise - b.surprise);
  }

  private layoutIn(order?: number[]): Layout {
    const { stored, flags, options, isPlain } = this.evidence;
    return layoutOf(stored, flags, { variable: statedVariable(options), isPlain }, this.isOpen, order);
  }

  private problemIn({ lengths }: Box, ends: readonly AxisReading[]): Problem {
    const boundary = ends.map(({ isWalled }) => (isWalled ? ('no-flux' as const) : ('periodic' as const)));
    const domain = { ...this.stated.domain, lengths, ...(boundary.includes('no-flux') && { boundary }) };
    const problem = this.problems.get(JSON.stringify(domain)) ?? { ...this.stated, domain };
    this.problems.set(JSON.stringify(domain), problem);
    return problem;
  }

  /** Each reading of the ends that could still win or come near. */
  private under(layout: Layout): Reading[] {
    const { exhibit, likely } = layout;
    const found: Reading[] = [];
    for (const [at, { ends, surprise }] of likely.together.slice(0, 4 * MOST_ENDS).entries()) {
      const lag = surprise - likely.together[0].surprise;
      const isSettled = found.some(({ imbalance }) => imbalance < STEADY / 10);
      const mayWin = at < MOST_ENDS && lag < SURPRISE.clear + SURPRISE.unsteady && !isSettled;
      if (!mayWin && lag >= SURPRISE.clear) continue;
      const cells = cellsOf(exhibit, ends);
      const plain = plainBox(exhibit, cells);
      const own = this.inBox(layout, ends, plain, surprise);
      const isUnproved = plain.kind === 'assumed' && own.every(({ imbalance }) => imbalance >= STEADY / 10);
      const others = this.isOpen ? [...quotedBoxes(exhibit, cells), ...(isUnproved ? usualBoxes(cells) : [])] : [];
      const boxes = others.filter(({ lengths }) => String(lengths) !== String(plain.lengths));
      found.push(...own, ...boxes.flatMap((box) => this.inOtherBox(layout, ends, box, surprise)));
    }
    return found;
  }

  private inOtherBox(...given: Parameters<Readings['inBox']>): Reading[] {
    try {
      return this.inBox(...given);
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  }

  private inBox(layout: Layout, ends: AxisReading[], box: Box, ofEnds: number): Reading[] {
    const { flags, stored, isPlain } = this.evidence;
    const problem = this.problemIn(box, ends);
    const field = fieldOf({ layout, ends, problem });
    const stated = { given: forEachAxis(flags.origin, ends.length, '--origin'), isCellData: stored.isCellData };
    const origins =
      dependsOnPosition(problem) && !isPlain
        ? originsOf(layout.exhibit, ends, field, stated)
        : [usualOrigin(ends.length)];
    const readings = origins.slice(0, this.isOpen ? undefined : 1).map((origin) => ({
      ...{ layout, ends, box, origin, problem, imbalance: imbalanceOf(problem, fromOrigin(field, origin)) },
      surprise: ofEnds + box.oddity + origin.oddity + (layout.order ? OTHER_ORDER : 0),
    }));
    const [{ imbalance: first }] = readings;
    return readings.filter(
      ({ imbalance }, at) => at === 0 || first === 1 || Math.abs(imbalance - first) > ALIKE * first + 1e-9,
    );
  }
}
