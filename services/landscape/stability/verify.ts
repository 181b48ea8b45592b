import { Fourier } from '../../field/fourier.ts';
import { smoothRandomValues } from '../../field/random-field.ts';
import { meanOf, rangeOf, setMean } from '../../field/statistics.ts';
import type { State } from '../../model/catalog.ts';
import type { Verification } from '../../model/findings.ts';
import { type Field, type Problem, softness, volumeOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { allocate, combine, dot } from '../../native/vectors.ts';
import { gridEnergy } from '../energy/energy.ts';
import { compareAligned } from '../identity/compare.ts';

/** The largest change that the perturbation makes to u. */
const PERTURBATION = 0.05;
/** Above half the well's largest curvature, the energy falls at any time step. */
const STABILIZER = 1.25;
/** Steps enough for the softest mode to grow or decay by about e to this power. */
const FOLDS = 16;
const MAX_STEPS = 60_000;
/** A step this small, in root mean square, means that the field has come to rest. */
const AT_REST = 2e-8;
/** Finite differences have their own steady state, a little way from the spectral one. */
const HOME_RADIUS = 0.05;

/**
 * ∂u/∂t = Δ(−ε²Δu + u³ − u), with the three-point Laplacian on each axis and the stabilized step
 * (u′ − u)/dt = Δ(−ε²Δu′ + u³ − u + S(u′ − u)). The FFT only solves that stencil's linear system.
 */
class FiniteDifferenceFlow {
  private readonly fourier: Fourier;
  private readonly stiffness: Float64Array;
  private readonly mobility: Float64Array;
  private readonly change: Float64Array;

  constructor(
    private readonly problem: Problem,
    shape: number[],
    timeStep: number,
  ) {
    const { epsilon, lengths } = problem;
    const stencil = (axis: number, frequency: number): number =>
      (((2 * shape[axis]) / lengths[axis]) * Math.sin((Math.PI * frequency) / shape[axis])) ** 2;
    this.fourier = new Fourier(shape);
    this.stiffness = this.fourier.symbol(stencil, (k2) => epsilon ** 2 * k2);
    this.mobility = this.fourier.symbol(
      stencil,
      (k2) => (timeStep * k2) / (1 + timeStep * k2 * (epsilon ** 2 * k2 + STABILIZER)),
    );
    this.change = allocate(this.fourier.size);
  }

  /** Returns the size of the step. */
  step(u: Float64Array): number {
    const { fourier, change } = this;
    fourier.filter(u, this.stiffness, change);
    for (let at = 0; at < u.length; at++) change[at] += u[at] * (u[at] * u[at] - 1);
    fourier.filter(change, this.mobility, change);
    combine([u], [u, change], [1, -1]);
    return Math.sqrt(dot(change, change) / u.length);
  }

  energy(u: Float64Array): number {
    const gradientPart = dot(u, this.fourier.filter(u, this.stiffness)) / (2 * u.length);
    return volumeOf(this.problem) * (gradientPart + meanOf(u.map((value) => (value * value - 1) ** 2 / 4)));
  }
}

function perturbed(problem: Problem, { shape, lengths, values }: Field): Float64Array {
  const noise = smoothRandomValues(
    shape,
    lengths.map(() => 1),
    0.5,
    new Random(0, 'verify'),
  );
  // Mostly on the interfaces, where the soft modes are.
  const weighted = noise.map((each, at) => each * Math.max(0.05, 1 - values[at] ** 2));
  const { min, max } = rangeOf(weighted);
  const u = allocate(values.length);
  combine([u], [values, weighted], [1, PERTURBATION / Math.max(max, -min)]);
  setMean(u, problem.mass);
  return u;
}

/** Perturbs a state and lets the Cahn–Hilliard equation run, by a scheme that shares no discretization with the catalog's. */
export function verify(
  state: Pick<State, 'problem' | 'energy' | 'eigenvalues' | 'stability'>,
  field: Field,
): Verification {
  const { problem } = state;
  const timeStep = problem.epsilon * Math.max(...problem.lengths);
  const flow = new FiniteDifferenceFlow(problem, field.shape, timeStep);
  // The slowest rate is the softest eigenvalue over the stabilizer plus the long waves' drag.
  const softest = Math.min(softness(problem), Math.max(softness(problem) / 20, Math.abs(state.eigenvalues[0])));
  const maxSteps = Math.min(MAX_STEPS, Math.max(2000, Math.ceil((FOLDS * (STABILIZER + 0.5)) / softest)));
  const u = perturbed(problem, field);
  let steps = 1;
  while (flow.step(u) > AT_REST && steps < maxSteps) steps++;

  const { l2, lInfinity } = compareAligned(problem, field, { ...field, values: u });
  const { energy } = gridEnergy(problem, field.shape).report(u);
  const cameBack = l2 < HOME_RADIUS;
  const agrees = state.stability === 'marginal' || cameBack === (state.stability === 'minimizer');
  const relativeEnergy = Math.abs(energy - state.energy) / state.energy;
  return {
    cameBack,
    agrees,
    l2,
    lInfinity,
    relativeEnergy,
    energy,
    finiteDifferenceEnergy: flow.energy(u),
    steps,
    timeStep,
  };
}
