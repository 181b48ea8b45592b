import { energyOn } from '../../energy/choose.ts';
import { eachComponent } from '../../field/components.ts';
import { shellRandomValues, smoothRandomValues } from '../../field/random-field.ts';
import { largestSize, setMean } from '../../field/statistics.ts';
import { energyFromReduced, fromReduced, reduce, toReduced, unitsOf } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import type { State } from '../../model/catalog.ts';
import type { Verification } from '../../model/findings.ts';
import type { Field, Problem, ReducedField } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { allocate, combine } from '../../native/vectors.ts';
import { compareAligned } from '../identity/compare.ts';
import { CahnHilliardFlow } from './cahn-hilliard-flow.ts';
import { FormulaFlow } from './formula-flow.ts';
import type { StencilFlow } from './stencil.ts';

/** The largest change that the perturbation makes to the reduced variable. */
const PERTURBATION = 0.05;
/** Steps enough for the softest mode to grow or decay by about e to this power. */
const FOLDS = 16;
const MAX_STEPS = 60_000;
/** A step this small, in root mean square, means that the field has come to rest. */
const AT_REST = 2e-8;
/** Finite differences have their own steady state, a little way from the spectral one. */
const HOME_RADIUS = 0.05;

function perturbed(problem: Problem, field: ReducedField): Float64Array {
  const { fields, well, wave } = reduce(problem);
  const random = new Random(0, 'verify');
  return eachComponent(field, (component, index) => {
    const [{ values }, { mass }] = [component, fields[index]];
    const noise = wave
      ? shellRandomValues(field, Math.min((2 * Math.PI) / wave, ...field.lengths), 0.5, random)
      : smoothRandomValues({ ...field, lengths: field.lengths.map(() => 1) }, 0.5, random);
    // Mostly on the interfaces, where the soft modes are. A free field's mean is a mode too.
    const mean = mass === undefined ? random.normal() : 0;
    const weighted = noise.map((each, at) => (each + mean) * Math.max(0.1 / well.stiffness, 1 - values[at] ** 2));
    const u = allocate(values.length);
    combine([u], [values, weighted], [1, PERTURBATION / largestSize(weighted)]);
    if (mass !== undefined) setMean(u, mass);
    return { ...component, values: u };
  }).values;
}

/** Perturbs a state and lets it flow downhill, by finite differences where the catalog has Fourier series. */
export function verify(
  state: Pick<State, 'energy' | 'eigenvalues' | 'stability'> & { problem: Problem },
  given: Field,
): Verification {
  const { problem } = state;
  const { general, softness } = reduce(problem);
  const units = unitsOf(problem);
  const field = toReduced(problem, given);
  const flow: StencilFlow = new (general ? FormulaFlow : CahnHilliardFlow)(problem, field);
  const softest = Math.min(softness, Math.max(softness / 20, Math.abs(state.eigenvalues[0]) / units.eigenvalue));
  const maxSteps = Math.min(MAX_STEPS, Math.max(2000, Math.ceil((FOLDS * flow.drag) / softest)));
  const u = perturbed(problem, field);
  let steps = 1;
  while (flow.step(u) > AT_REST && steps < maxSteps) steps++;
  const { l2, lInfinity } = compareAligned(problem, given, fromReduced(problem, { ...field, values: u }));
  const { energy } = energyOn(problem, { ...field, values: u }).report();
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
    timeStep: flow.timeStep / units.eigenvalue,
  };
}
