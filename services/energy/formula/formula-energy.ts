import { slicesOf } from '../../field/components.ts';
import type { Precision } from '../../field/filter.ts';
import { rangeOf } from '../../field/statistics.ts';
import type { Node } from '../../formula/node.ts';
import { schedule } from '../../formula/schedule.ts';
import { energyFromReduced, reduce, unitsOf } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { wallEntries } from '../../model/walls.ts';
import { allocate, copyOf, dot, type Vector } from '../../native/vectors.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';
import { squaredSize } from '../../optimize/residual.ts';
import { elasticTables } from '../elasticity.ts';
import type { BoxEnergy, Energy, EnergyReport, Finish, Space } from '../energy.ts';
import { MEMORY } from '../grid-energy.ts';
import { type Parts, quicken } from '../quickened.ts';
import type { Basis } from './basis.ts';
import { type Compiled, compiledOf, type Staged } from './compiled.ts';
import { evenLayout, type Layout } from './layout.ts';
import { Preconditioner } from './preconditioner.ts';
import { type Arrays, arraysOf, NO_SUMS, runStages } from './program.ts';
import { tablesOf } from './tables.ts';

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
  private readonly basis: Basis;
  private readonly positions: Arrays;
  private readonly fixed: Arrays;
  private readonly sums: Vector;
  /** The unknowns last evaluated, until the preconditioner has followed them. */
  private latest?: Vector;
  private made?: Preconditioner;

  constructor(
    readonly problem: Problem,
    field: ReducedField,
    finish: Finish = 'exact',
    private readonly layout: Layout = evenLayout(problem, field),
  ) {
    const { general, base, unit } = reduce(problem);
    [this.compiled, this.space, this.basis] = [compiledOf(problem, finish), layout.space, layout.basis];
    const { density, variables, gradient, measures } = this.compiled;
    const axes = density.roles.has('position') ? variables.position : [];
    this.positions = arraysOf(
      axes,
      axes.map((_, axis) => this.basis.positions(axis)),
      arraysOf(
        measures,
        measures.length > 0
          ? [this.basis.weights(), ...wallEntries(problem).map(([face]) => this.basis.areas(face))]
          : [],
      ),
    );
    this.fixed = this.setUp(gradient, this.positions);
    this.sums = new Float64Array(1 + problem.fields.length);
    this.latest = this.space.origin;
    this.stepping = { memory: MEMORY + 2, ...(general?.fence && { reach: FENCED_REACH }) };
    this.magnitude = this.basis.size * (0.01 + (0.1 * Math.abs(base.energy)) / (unit * volumeOf(problem)));
    this.profile = allocate(this.space.origin.length);
    this.meanPotentials = problem.fields.map(() => 0);
  }

  evaluate(u: Vector, gradient: Vector, precision: Precision = 'full'): number {
    const { basis, compiled, sums } = this;
    const potentials = this.fieldsIn(gradient);
    const given = arraysOf(compiled.variables.field, this.fieldsIn(this.layout.valuesAt(u)), this.fixed);
    runStages(basis, compiled.gradient.stages, given, potentials, sums, precision);
    this.layout.toForce(gradient);
    for (const [index, { mass }] of this.problem.fields.entries())
      this.meanPotentials[index] =
        mass === undefined ? 0 : this.layout.meanPotential(index, potentials[index], sums[index + 1]);
    this.layout.constrain(gradient);
    this.latest = u;
    return sums[0];
  }

  discounted(gradient: Vector): Vector {
    const { weights } = tablesOf(this.problem, this.compiled, this.layout.scaledBasis);
    if (!weights) return gradient;
    const counted = copyOf(gradient);
    for (const each of this.fieldsIn(counted)) this.layout.scaledBasis.filter(each, weights, each);
    return counted;
  }

  preconditionBulk(vector: Vector): void {
    this.respond(vector, false, 'full');
    this.layout.constrain(vector);
  }

  precondition(vector: Vector): void {
    this.respond(vector, true, 'full');
    this.layout.constrain(vector);
  }

  quickened(slack: number = 0): Energy {
    const { problem, basis } = this;
    if (!this.layout.isEven) return this;
    const parts: Parts = {
      roughError: tablesOf(problem, this.compiled, basis).roughError,
      elastic: () => (problem.fields.length === 1 ? elasticTables(problem, basis.grid) : undefined),
      evaluate: (u, gradient, precision) => this.evaluate(u, gradient, precision),
      productsAt: (u) => this.productsAt(u),
      preconditionRoughly: (vector, hasSurface) => this.respond(vector, hasSurface, 'rough'),
      keepMasses: (change) => this.layout.constrain(change),
    };
    return quicken(this, parts, slack);
  }

  hessianAt(u: Vector): SymmetricOperator {
    return { apply: this.productsAt(u)('full'), precondition: (vector) => this.precondition(vector) };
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
    const bulkEnergy = energyFromReduced(problem, this.integral(dot(this.basis.weights(), bulk)));
    const { potential } = unitsOf(problem);
    return {
      ...{ energy, bulkEnergy, gradientEnergy: energy - bulkEnergy },
      chemicalPotential: potential * this.meanPotentials[reduce(problem).lead],
      ...(problem.fields.length > 1 && { chemicalPotentials: this.potentialsByName() }),
      residual: potential * Math.sqrt(squaredSize(this, gradient) / gradient.length),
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

  /** Many energies are only evaluated, and never need one. */
  private preconditioner(): Preconditioner {
    this.made ??= new Preconditioner(this.problem, this.compiled, this.layout.scaledBasis, this.positions);
    if (this.latest) this.made.follow(this.layout.valuesAt(this.latest));
    this.latest = undefined;
    return this.made;
  }

  private respond(force: Vector, hasSurface: boolean, precision: Precision): void {
    this.layout.constrain(force);
    this.preconditioner().apply(this.fieldsIn(force), hasSurface, precision);
  }

  private productsAt(u: Vector): (precision: Precision) => SymmetricOperator['apply'] {
    const { variables, hessian } = this.compiled;
    const fixed = this.setUp(
      hessian,
      arraysOf(variables.field, this.fieldsIn(this.layout.valuesAt(u)), this.positions),
    );
    this.latest = u;
    this.preconditioner().writeProfile(this.profile);
    return (precision) => (vector, out) => {
      const [given, images] = [
        arraysOf(variables.change, this.fieldsIn(this.layout.changeBy(vector)), fixed),
        this.fieldsIn(out),
      ];
      runStages(this.basis, hessian.stages, given, images, NO_SUMS, precision);
      this.layout.toForce(out);
      this.layout.constrain(out);
    };
  }

  private setUp({ fixed, setUp }: Pick<Staged, 'fixed' | 'setUp'>, given: Arrays): Arrays {
    const arrays = fixed.map(() => allocate(this.basis.size));
    runStages(this.basis, setUp, given, arrays);
    return arraysOf(fixed, arrays);
  }

  /** At the origin. */
  private samplesOf(nodes: Node[]): Vector[] {
    const given = arraysOf(
      this.compiled.variables.field,
      this.fieldsIn(this.layout.valuesAt(this.space.origin)),
      this.positions,
    );
    const arrays = this.setUp({ fixed: nodes, setUp: schedule([...given.keys()], nodes) }, given);
    return nodes.map((node) => arrays.get(node) as Vector);
  }
}
