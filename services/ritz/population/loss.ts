import * as tf from '@tensorflow/tfjs-core';
import { reduce } from '../../functional/reduced.ts';
import type { Well } from '../../functional/well.ts';
import { firstSample, wallsOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import type { TrainingSettings } from '../../model/settings.ts';
import { sumOfRows } from '../engines/tensor-network.ts';
import { tensorWell } from '../engines/tensor-well.ts';
import { trainingWell } from '../losses.ts';
import { Sobol } from '../sobol.ts';
import { DeviceGrid } from './device-grid.ts';
import { DeviceSobol } from './device-sobol.ts';
import { gridOf } from './footprint.ts';
import type { Population } from './population.ts';

type Tensor = tf.Tensor;

/** For each member. */
export interface Evaluation {
  energy: Tensor;
  /** The mean less the mass. */
  violation: Tensor;
  gradient: Tensor;
}

/** `lossFor`, for every member at once and on the points that each would draw alone. Call its methods in `tf.tidy`. */
export class PopulationLoss {
  readonly nextPositions: () => Tensor;
  /** Each point's share of a mean. */
  private readonly shares: Tensor;
  private readonly wells: Well[];
  private readonly masses: Tensor;
  private readonly gradientCoefficients: Tensor;
  /** For a symbol that slopes cannot express. */
  private readonly applySymbol?: (u: Tensor) => Tensor;

  constructor(
    private readonly population: Population,
    settings: TrainingSettings,
    points: number,
    purpose: string,
  ) {
    const { store, members, dim } = population;
    const problems = members.map(({ problem }) => problem);
    const randoms = members.map(({ seed }) => new Random(seed, purpose));
    this.wells = problems.map(trainingWell);
    this.masses = store.numbers((member) => reduce(problems[member]).mass);
    this.gradientCoefficients = store.numbers((member) => reduce(problems[member]).gradientCoefficient ?? 0);

    const shapes = problems.map((problem) => gridOf(problem, settings, points));
    if (!shapes.every((shape) => shape !== undefined)) {
      const sequences = randoms.map((random) => new Sobol(dim, random));
      const sobol = new DeviceSobol(store, sequences, points);
      this.shares = store.constant([points, 1], (part) => part.fill(1 / points));
      this.nextPositions = () => sobol.next();
      return;
    }
    const grid = new DeviceGrid(store, shapes);
    const isLattice = reduce(problems[0]).gradientCoefficient === undefined;
    const cellsOf = (member: number): number[] => {
      const walls = wallsOf(problems[member]);
      return shapes[member].map(
        (_, axis) => firstSample({ walls }, axis) || (isLattice ? randoms[member].uniform() : 0),
      );
    };
    this.shares = grid.shares;
    this.nextPositions = () => grid.positions(cellsOf);
    if (isLattice) this.applySymbol = grid.symbolFilter(problems);
  }

  evaluate(weights: Tensor, positions: Tensor, multipliers: Tensor, penalty: number): Evaluation {
    const { population, shares } = this;
    const meanOf = (values: Tensor): Tensor => sumOfRows(tf.mul(values, shares));
    const network = population.networkOn(weights, positions);
    const { u } = network;
    const well = tensorWell(this.wells, u);
    const violation = tf.sub(meanOf(u), this.masses);
    const potential = tf.add(well.slope, tf.add(tf.mul(violation, penalty), multipliers));
    const evaluation = (twiceQuadratic: Tensor, gradient: Tensor[]): Evaluation => ({
      energy: tf.add(tf.mul(twiceQuadratic, 0.5), meanOf(well.value)),
      violation,
      gradient: population.gradientFrom(gradient),
    });
    if (this.applySymbol) {
      const filtered = this.applySymbol(u);
      return evaluation(meanOf(tf.mul(u, filtered)), network.pullBack(tf.mul(tf.add(potential, filtered), shares)));
    }
    const { slopes, gradient } = network.differentiate(
      tf.mul(potential, shares),
      tf.mul(shares, this.gradientCoefficients),
    );
    // Over the points first, since WebGPU spends a whole workgroup on each sum.
    return evaluation(tf.mul(tf.sum(meanOf(tf.mul(slopes, slopes)), -1, true), this.gradientCoefficients), gradient);
  }
}
