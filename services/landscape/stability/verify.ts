import { GridEnergy } from '../../energy/grid-energy.ts';
import { type Filter, filterOf } from '../../field/filter.ts';
import { shellRandomValues, smoothRandomValues } from '../../field/random-field.ts';
import { rangeOf, setMean } from '../../field/statistics.ts';
import { energyFromReduced, fromReduced, reduce, toReduced, unitsOf } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import type { State } from '../../model/catalog.ts';
import type { Verification } from '../../model/findings.ts';
import { type Field, type Problem, periodsOf, type ReducedField, volumeOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { pointwise } from '../../native/pointwise.ts';
import { allocate, combine, dot } from '../../native/vectors.ts';
import { compareAligned } from '../identity/compare.ts';

/** The largest change that the perturbation makes to the reduced variable. */
const PERTURBATION = 0.05;
/** Above half the well's largest curvature, the energy falls at any time step. */
const LEAST_STABILIZER = 1.25;
/** Steps enough for the softest mode to grow or decay by about e to this power. */
const FOLDS = 16;
const MAX_STEPS = 60_000;
/** A step this small, in root mean square, means that the field has come to rest. */
const AT_REST = 2e-8;
/** Finite differences have their own steady state, a little way from the spectral one. */
const HOME_RADIUS = 0.05;
/** −d²/dx² as a series in the three-point difference. Its first term is that stencil; all four, the nine-point one. */
const STENCIL_SERIES = [1, 1 / 12, 1 / 90, 1 / 560];

/**
 * ∂u/∂t = Δ(S u + W'(u)), with central differences for every Laplacian and the stabilized step
 * (u′ − u)/dt = Δ(S u′ + W'(u) + stabilizer·(u′ − u)). The transform only solves that stencil's linear system.
 */
class FiniteDifferenceFlow {
  private readonly waves: Filter;
  private readonly symbol: Float64Array;
  private readonly mobility: Float64Array;
  private readonly change: Float64Array;
  private readonly profile: Float64Array;
  private readonly sums = new Float64Array(3);

  constructor(
    private readonly problem: Problem,
    field: ReducedField,
    timeStep: number,
    stabilizer: number,
  ) {
    const { shape, lengths, values } = field;
    const { symbol, wave } = reduce(problem);
    // Three points would change the leading wave's length by more than a crystal can bear.
    const series = STENCIL_SERIES.slice(0, wave ? undefined : 1);
    const stencil = (axis: number, frequency: number): number => {
      const difference = (2 * Math.sin((Math.PI * frequency) / shape[axis])) ** 2;
      return (
        (shape[axis] / lengths[axis]) ** 2 *
        series.reduce((sum, each, power) => sum + each * difference ** (power + 1), 0)
      );
    };
    this.waves = filterOf(field);
    this.symbol = this.waves.symbol(stencil, symbol);
    this.mobility = this.waves.symbol(
      stencil,
      (k2) => (timeStep * k2) / (1 + timeStep * k2 * (symbol(k2) + stabilizer)),
    );
    this.change = allocate(values.length);
    this.profile = allocate(values.length);
  }

  /** Returns the size of the step. */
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

function perturbed(problem: Problem, field: ReducedField): Float64Array {
  const { values } = field;
  const { mass, well, wave } = reduce(problem);
  const random = new Random(0, 'verify');
  const noise = wave
    ? shellRandomValues(field, Math.min((2 * Math.PI) / wave, ...field.lengths), 0.5, random)
    : smoothRandomValues({ ...field, lengths: field.lengths.map(() => 1) }, 0.5, random);
  // Mostly on the interfaces, where the soft modes are.
  const weighted = noise.map((each, at) => each * Math.max(0.1 / well.stiffness, 1 - values[at] ** 2));
  const { min, max } = rangeOf(weighted);
  const u = allocate(values.length);
  combine([u], [values, weighted], [1, PERTURBATION / Math.max(max, -min)]);
  setMean(u, mass);
  return u;
}

function stabilizerFor(problem: Problem, u: Float64Array): number {
  const { well } = reduce(problem);
  const curvatures = Object.values(rangeOf(u)).map((end) => wellCurvature(well, end));
  return Math.max(LEAST_STABILIZER, 0.55 * Math.max(well.stiffness, ...curvatures));
}

/** Perturbs a state and lets the Cahn–Hilliard equation run, by a scheme that shares no discretization with the catalog's. */
export function verify(
  state: Pick<State, 'energy' | 'eigenvalues' | 'stability'> & { problem: Problem },
  given: Field,
): Verification {
  const { problem } = state;
  const { width, softness } = reduce(problem);
  const units = unitsOf(problem);
  const field = toReduced(problem, given);
  const timeStep = width * Math.max(...periodsOf(problem));
  const stabilizer = stabilizerFor(problem, field.values);
  const flow = new FiniteDifferenceFlow(problem, field, timeStep, stabilizer);
  // The slowest rate is the softest eigenvalue over the stabilizer plus the long waves' drag.
  const softest = Math.min(softness, Math.max(softness / 20, Math.abs(state.eigenvalues[0]) / units.eigenvalue));
  const maxSteps = Math.min(MAX_STEPS, Math.max(2000, Math.ceil((FOLDS * (stabilizer + 0.5)) / softest)));
  const u = perturbed(problem, field);
  let steps = 1;
  while (flow.step(u) > AT_REST && steps < maxSteps) steps++;
  const { l2, lInfinity } = compareAligned(problem, given, fromReduced(problem, { ...field, values: u }));
  const { energy } = new GridEnergy(problem, { ...field, values: u }).report();
  const cameBack = l2 < HOME_RADIUS * units.field;
  return {
    cameBack,
    agrees: state.stability === 'marginal' || cameBack === (state.stability === 'minimizer'),
    l2,
    lInfinity,
    relativeEnergy:
      Math.abs(energy - state.energy) / (Math.abs(state.energy) || reduce(problem).unit * volumeOf(problem)),
    energy,
    finiteDifferenceEnergy: energyFromReduced(problem, flow.energy(u)),
    steps,
    timeStep: timeStep / units.eigenvalue,
  };
}
