import { fastSize } from '../../model/grid.ts';
import type { RoundShape } from '../../model/walls.ts';
import { pointwise } from '../../native/pointwise.ts';
import { allocate, borrow, combine, giveBack, type Vector } from '../../native/vectors.ts';
import { sumOverAxes } from '../indexing.ts';
import { type Chart, type EvenGrid, nodeCount, type Waves } from './chart.ts';
import { evenLine, type Line, PolynomialLine, type Transform, transformBy } from './lines.ts';
import { stencilsOn } from './local.ts';
import { ProductChart } from './product-chart.ts';
import { gauss, radau } from './quadrature.ts';
import { Scattered } from './scattered.ts';

const TURN = 2 * Math.PI;
/** Beyond the rim, samples go on with its slope for about this many cells, so that stencils across it meet no kink. */
const OVERHANG = 2;

function boxLines({ shape, lengths, walls }: EvenGrid): Line[] {
  return shape.map((side, axis) => evenLine(side, lengths[axis], Boolean(walls?.[axis])));
}

function linesOf(kind: RoundShape, grid: EvenGrid): Line[] {
  const across = Math.max(...grid.shape.slice(0, kind === 'ball' ? 3 : 2));
  const around = fastSize(Math.PI * across);
  const middle = {
    disc: () => [],
    cylinder: () => boxLines(grid).slice(2),
    ball: () => [new PolynomialLine(gauss(nodeCount(around / 2), Math.PI), Math.sin)],
  }[kind]();
  const radial = radau(nodeCount(across / 2), grid.lengths[0] / 2);
  return [evenLine(around, TURN, false), ...middle, new PolynomialLine(radial, (r) => (kind === 'ball' ? r * r : r))];
}

/**
 * A disc, cylinder or ball that fills its box's width. Its lines are the azimuth, then the height or the polar angle,
 * and last the radius. The azimuth is periodic, so a turn about z is exactly a shift.
 */
export class RoundChart extends ProductChart implements Chart {
  private readonly radius: number;
  private readonly last: number;
  private made?: Waves;
  private frames?: (Vector | undefined)[][];
  private toNodes?: Scattered;
  private toSamples?: { mirrored: Scattered; onRim: Scattered };

  constructor(
    private readonly kind: RoundShape,
    private readonly grid: EvenGrid,
  ) {
    super(linesOf(kind, grid));
    [this.radius, this.last] = [grid.lengths[0] / 2, this.lines.length - 1];
  }

  positions(axis: number): Vector {
    if (axis === 2 && this.kind === 'cylinder') return this.along(1, (height) => height);
    const outwards = this.framesOf()[axis][this.last] as Vector;
    return this.along(this.last, (r) => r).map((r, at) => this.radius + r * outwards[at]);
  }

  areas(): Vector {
    const { nodes, weights } = this.lines[this.last];
    const area = this.radius ** (this.kind === 'ball' ? 2 : 1);
    return this.along(this.last, (_, index) => (index === nodes.length - 1 ? area / weights[index] : 0));
  }

  waves(): Waves {
    this.made ??= this.standingWaves();
    return this.made;
  }

  slope(axis: number, isAdjoint: boolean, values: Vector, out: Vector): void {
    const [{ weigh }, part, sum] = [pointwise(), borrow(this.size), borrow(this.size).fill(0)];
    for (const [line, factor] of this.framesOf()[axis].entries()) {
      if (!factor) continue;
      if (isAdjoint) weigh(part, 0, factor, values, 0);
      else part.set(values);
      this.lines[line].slope(isAdjoint)(this.shape, line, part);
      if (isAdjoint) combine([sum], [sum, part], [1, 1]);
      else weigh(sum, 1, factor, part, 0);
    }
    out.set(sum);
    giveBack([part, sum]);
  }

  nodesOf(samples: Vector): Vector {
    const { shape, lengths, walls } = this.grid;
    this.toNodes ??= new Scattered(
      shape,
      boxLines(this.grid).map(({ nodes }, axis) => stencilsOn(nodes, walls?.[axis] ? undefined : lengths[axis])),
      shape.map((_, axis) => this.positions(axis)),
    );
    return this.toNodes.apply(samples);
  }

  samplesOf(nodal: Vector): Vector {
    this.toSamples ??= this.samplers();
    const [mirrored, onRim] = [this.toSamples.mirrored.apply(nodal), this.toSamples.onRim.apply(nodal)];
    combine([onRim], [onRim, mirrored], [2, -1]);
    return onRim;
  }

  /** At each radius, the mean over its nodes, times the root of their share of the volume. */
  shellMeans(nodal: Vector): number[] {
    const shells = this.shape[this.last];
    const [sums, volumes] = [0, 1].map(() => Array<number>(shells).fill(0));
    for (let at = 0; at < this.size; at++) {
      sums[at % shells] += this.weights[at] * nodal[at];
      volumes[at % shells] += this.weights[at];
    }
    return sums.map((sum, shell) => sum / Math.sqrt((volumes[shell] * this.size) / shells));
  }

  /** Inside, both are the sample's own place. Outside, one is on the rim, and the other a little within it. */
  private samplers(): { mirrored: Scattered; onRim: Scattered } {
    const { kind, radius, grid } = this;
    const [x, y, z] = boxLines(grid).map(({ nodes }, axis) =>
      sumOverAxes(grid.shape, (each, index) =>
        each === axis ? nodes[index] - (axis < 2 || kind === 'ball' ? radius : 0) : 0,
      ),
    );
    const radii = x.map((_, at) => Math.hypot(x[at], y[at], kind === 'ball' ? z[at] : 0));
    const middle =
      kind === 'ball' ? [z.map((height, at) => Math.atan2(Math.hypot(x[at], y[at]), height))] : z ? [z] : [];
    const periods = [TURN, kind === 'cylinder' && !grid.walls?.[2] ? grid.lengths[2] : undefined];
    const stencils = this.lines.map(({ nodes }, line) =>
      stencilsOn(nodes, line < this.last ? periods[line] : undefined),
    );
    const reach = (OVERHANG * 2 * radius) / grid.shape[0];
    const [mirrored, onRim] = [reach, 0].map((depth) => {
      const within = radii.map((r) => (r <= radius ? r : radius - depth * Math.tanh((r - radius) / reach)));
      return new Scattered(this.shape, stencils, [x.map((_, at) => Math.atan2(y[at], x[at])), ...middle, within]);
    });
    return { mirrored, onRim };
  }

  /** For each axis of the box, the slope of each line's coordinate along it. */
  private framesOf(): (Vector | undefined)[][] {
    if (this.frames) return this.frames;
    const [azimuths, radii] = [this.along(0, (angle) => angle), this.along(this.last, (r) => r)];
    const polar = this.kind === 'ball' ? this.along(1, (angle) => angle) : allocate(this.size).fill(Math.PI / 2);
    const each = (valueAt: (azimuth: number, angle: number, r: number) => number): Vector =>
      radii.map((r, at) => valueAt(azimuths[at], polar[at], r));
    const { cos, sin } = Math;
    const level = [0, Math.PI / 2].map((lag) => [
      each((azimuth, angle, r) => -sin(azimuth - lag) / (r * sin(angle))),
      ...(this.kind === 'disc'
        ? []
        : [this.kind === 'ball' ? each((azimuth, angle, r) => (cos(azimuth - lag) * cos(angle)) / r) : undefined]),
      each((azimuth, angle) => cos(azimuth - lag) * sin(angle)),
    ]);
    const upright =
      this.kind === 'ball'
        ? [undefined, each((_, angle, r) => -sin(angle) / r), each((_, angle) => cos(angle))]
        : [undefined, each(() => 1)];
    this.frames = [...level, upright];
    return this.frames;
  }

  /** Bessel functions: a radial transform for each order m, or in a ball for each degree l. */
  private standingWaves(): Waves {
    const { kind, lines, shape, last } = this;
    const around = lines[0].waves();
    const orders = around.squares.map((square) => Math.round(Math.sqrt(square)));
    const upTo = (highest: number): number[] => [...Array(highest + 1).keys()];
    const inner = last === 2 ? shape[1] : 1;
    const picks = Float64Array.from(orders.flatMap((m) => upTo(inner - 1).map((at) => (kind === 'ball' ? m + at : m))));
    const radial = upTo(picks.reduce((most, each) => Math.max(most, each))).map((order) =>
      (lines[last] as PolynomialLine).modes((r) => (order * (order + Number(kind === 'ball'))) / r ** 2),
    );
    const polar = (): Transform =>
      transformBy(
        upTo(Math.max(...orders)).map((m) => (lines[1] as PolynomialLine).modes((angle) => (m / Math.sin(angle)) ** 2)),
        Float64Array.from(orders),
      );
    const heights = kind === 'cylinder' ? lines[1].waves() : undefined;
    const middle = kind === 'ball' ? [polar()] : heights ? [heights] : [];
    const squares = allocate(this.size);
    for (const [line, order] of picks.entries()) squares.set(radial[order].squares, line * shape[last]);
    return {
      squares: (axis) =>
        axis === 0 ? squares : this.along(1, (_, mode) => (axis === 2 && heights ? heights.squares[mode] : 0)),
      filter: this.filterBy([around, ...middle, transformBy(radial, picks)]),
    };
  }
}
