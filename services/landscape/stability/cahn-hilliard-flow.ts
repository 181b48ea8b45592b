import { type Filter, filterOf } from '../../field/filter.ts';
import { rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import { wellCurvature } from '../../functional/well.ts';
import { type Problem, periodsOf, type ReducedField } from '../../model/problem.ts';
import { pointwise } from '../../native/pointwise.ts';
import { allocate, combine, dot } from '../../native/vectors.ts';
import { type StencilFlow, stencilOn } from './stencil.ts';

/** Above half the well's largest curvature, the energy falls at any time step. */
const LEAST_STABILIZER = 1.25;

function stabilizerFor(problem: Problem, u: Float64Array): number {
  const { well } = reduce(problem);
  const curvatures = Object.values(rangeOf(u)).map((end) => wellCurvature(well, end));
  return Math.max(LEAST_STABILIZER, 0.55 * Math.max(well.stiffness, ...curvatures));
}

/**
 * ∂u/∂t = Δ(S u + W'(u)), with central differences for every Laplacian and the stabilized step
 * (u′ − u)/dt = Δ(S u′ + W'(u) + stabilizer·(u′ − u)). The transform only solves that stencil's linear system.
 */
export class CahnHilliardFlow implements StencilFlow {
  readonly timeStep: number;
  readonly drag: number;
  private readonly waves: Filter;
  private readonly symbol: Float64Array;
  private readonly mobility: Float64Array;
  private readonly change: Float64Array;
  private readonly profile: Float64Array;
  private readonly sums = new Float64Array(3);

  constructor(
    private readonly problem: Problem,
    field: ReducedField,
  ) {
    const { values } = field;
    const { symbol, wave, width } = reduce(problem);
    const [timeStep, stabilizer] = [width * Math.max(...periodsOf(problem)), stabilizerFor(problem, values)];
    // The long waves' drag comes on top of the stabilizer's.
    [this.timeStep, this.drag] = [timeStep, stabilizer + 0.5];
    const stencil = stencilOn(field, Boolean(wave));
    this.waves = filterOf(field);
    this.symbol = this.waves.symbol(stencil, symbol);
    this.mobility = this.waves.symbol(
      stencil,
      (k2) => (timeStep * k2) / (1 + timeStep * k2 * (symbol(k2) + stabilizer)),
    );
    this.change = allocate(values.length);
    this.profile = allocate(values.length);
  }

  step(u: Float64Array): number {
    const { change } = this;
    this.energy(u);
    this.waves.filter(change, this.mobility, change);
    combine([u], [u, change], [1, -1]);
    return Math.sqrt(dot(change, change) / u.length);
  }

  /** Leaves the chemical potential in `change`. */
  energy(u: Float64Array): number {
    const quadratic = this.waves.filter(u, this.symbol, this.change);
    pointwise().addWell(reduce(this.problem).well, u, quadratic, this.profile, this.sums);
    return (volumeOf(this.problem) * this.sums[0]) / u.length;
  }
}
