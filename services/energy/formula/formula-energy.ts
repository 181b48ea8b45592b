import { slicesOf } from '../../field/components.ts';
import { meanOf, rangeOf } from '../../field/statistics.ts';
import type { Node } from '../../formula/node.ts';
import { schedule } from '../../formula/schedule.ts';
import { energyFromReduced, reduce, unitsOf } from '../../functional/reduced.ts';
import { type Problem, type ReducedField, volumeOf } from '../../model/problem.ts';
import { pointwise } from '../../native/pointwise.ts';
import { allocate, copyOf, dot, type Vector } from '../../native/vectors.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';
import type { BoxEnergy, Energy, EnergyReport, Finish, Space } from '../energy.ts';
import { MEMORY } from '../grid-energy.ts';
import { spaceOf } from '../space.ts';
import { type Basis, basisOf } from './basis.ts';
import { type Compiled, compiledOf, type Staged } from './compiled.ts';
import { Preconditioner } from './preconditioner.ts';
import { type Arrays, arraysOf, runStages } from './program.ts';

/** The most that a step may change a field, where a long one could leap to where the energy has no lower bound. */
const FENCED_REACH = 0.3;

/** Any formula by spectral collocation, in the reduced variables. Its gradient is each field's chemical potential, less its mean if the field is conserved. */
export class FormulaEnergy implements BoxEnergy {
  readonly precision: number = 1e-13;
  readonly stepping: Energy['stepping'];
  readonly magnitude: number;
  readonly space: Space;
  readonly profile: Vector;
  readonly meanPotentials: number[];
  private readonly compiled: Compiled;
  private readonly positions: Arrays;
  private readonly fixed: Arrays;
  private readonly preconditioner: Preconditioner;
  private readonly sums = new Float64Array(1);

  constructor(
    readonly problem: Problem,
    field: ReducedField,
    finish: Finish = 'exact',
    private readonly basis: Basis = basisOf(field),
  ) {
    const { general, base, unit } = reduce(problem);
    [this.compiled, this.space] = [compiledOf(problem, finish), spaceOf(problem, field)];
    const { density, variables, gradient } = this.compiled;
    const axes = density.roles.has('position') ? variables.position : [];
    this.positions = arraysOf(
      axes,
      axes.map((_, axis) => this.basis.positions(axis)),
    );
    this.fixed = this.setUp(gradient, this.positions);
    this.preconditioner = new Preconditioner(problem, this.compiled, this.basis);
    this.stepping = { memory: 2 * MEMORY, ...(general?.fence && { reach: FENCED_REACH }) };
    this.magnitude = this.basis.size * (0.01 + (0.1 * Math.abs(base.energy)) / (unit * volumeOf(problem)));
    this.profile = allocate(field.values.length);
    this.meanPotentials = problem.fields.map(() => 0);
  }

  evaluate(u: Vector, gradient: Vector): number {
    const [fields, potentials] = [this.fieldsIn(u), this.fieldsIn(gradient)];
    const given = arraysOf(this.compiled.variables.field, fields, this.fixed);
    runStages(this.basis, this.compiled.gradient.stages, given, potentials, this.sums);
    for (const [index, each] of potentials.entries())
      this.meanPotentials[index] = this.problem.fields[index].mass === undefined ? 0 : meanOf(each);
    this.keepMasses(potentials);
    this.preconditioner.follow(fields);
    return this.sums[0];
  }

  discounted(gradient: Vector): Vector {
    return gradient;
  }

  preconditionBulk(vector: Vector): void {
    const fields = this.fieldsIn(vector);
    this.keepMasses(fields);
    this.preconditioner.applyBulk(fields);
    this.keepMasses(fields);
  }

  precondition(vector: Vector): void {
    const fields = this.fieldsIn(vector);
    this.keepMasses(fields);
    this.preconditioner.apply(fields);
    this.keepMasses(fields);
  }

  hessianAt(u: Vector): SymmetricOperator {
    const { variables, hessian } = this.compiled;
    const fixed = this.setUp(hessian, arraysOf(variables.field, this.fieldsIn(u), this.positions));
    this.preconditioner.follow(this.fieldsIn(u));
    this.preconditioner.writeProfile(this.profile);
    return {
      precondition: (vector) => this.precondition(vector),
      apply: (vector, out) => {
        const images = this.fieldsIn(out);
        runStages(this.basis, hessian.stages, arraysOf(variables.change, this.fieldsIn(vector), fixed), images);
        this.keepMasses(images);
      },
    };
  }

  gainFrom(residual: Vector): number {
    const step = copyOf(residual);
    this.preconditionBulk(step);
    return this.integral(dot(residual, step)) / 2;
  }

  isTrue(): boolean {
    return this.samplesOf(this.compiled.margins).every((margin) => rangeOf(margin).min > 0);
  }

  integral(sumOverSamples: number): number {
    return (volumeOf(this.problem) * sumOverSamples) / this.basis.size;
  }

  total(): number {
    return this.integral(this.evaluate(this.space.origin, allocate(this.profile.length)));
  }

  report(): EnergyReport {
    const { problem, space } = this;
    const gradient = allocate(this.profile.length);
    const energy = energyFromReduced(problem, this.integral(this.evaluate(space.origin, gradient)));
    const [bulk] = this.samplesOf([this.compiled.bulk]);
    const bulkEnergy = energyFromReduced(problem, volumeOf(problem) * meanOf(bulk));
    const { potential } = unitsOf(problem);
    return {
      ...{ energy, bulkEnergy, gradientEnergy: energy - bulkEnergy },
      chemicalPotential: potential * this.meanPotentials[reduce(problem).lead],
      ...(problem.fields.length > 1 && { chemicalPotentials: this.potentialsByName() }),
      residual: potential * Math.sqrt(dot(gradient, gradient) / gradient.length),
    };
  }

  private potentialsByName(): Record<string, number> {
    const { fields, unit } = reduce(this.problem);
    return Object.fromEntries(
      this.problem.fields.flatMap(({ name, mass }, at) =>
        mass === undefined ? [] : [[name, (unit / fields[at].half) * this.meanPotentials[at]]],
      ),
    );
  }

  private fieldsIn(vector: Vector): Vector[] {
    return slicesOf(vector, this.problem.fields.length);
  }

  private keepMasses(changes: readonly Vector[]): void {
    for (const [index, each] of changes.entries())
      if (this.problem.fields[index].mass !== undefined) pointwise().centre(each);
  }

  private setUp({ fixed, setUp }: Pick<Staged, 'fixed' | 'setUp'>, given: Arrays): Arrays {
    const arrays = fixed.map(() => allocate(this.basis.size));
    runStages(this.basis, setUp, given, arrays);
    return arraysOf(fixed, arrays);
  }

  /** At the origin. */
  private samplesOf(nodes: Node[]): Vector[] {
    const given = arraysOf(this.compiled.variables.field, this.fieldsIn(this.space.origin), this.positions);
    const arrays = this.setUp({ fixed: nodes, setUp: schedule([...given.keys()], nodes) }, given);
    return nodes.map((node) => arrays.get(node) as Vector);
  }
}
