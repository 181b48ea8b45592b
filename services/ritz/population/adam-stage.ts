import * as tf from '@tensorflow/tfjs-core';
import type { TrainingSettings } from '../../model/settings.ts';
import { debiased, MOMENTUM_DECAY, VARIANCE_DECAY } from '../../optimize/adam.ts';
import { sumOfRows } from '../engines/tensor-network.ts';
import { ERROR_PROBES } from '../history.ts';
import * as rules from '../training-rules.ts';
import type { Account } from './account.ts';
import { PopulationLoss } from './loss.ts';
import type { Population } from './population.ts';

type Tensor = tf.Tensor;

/** A longer inner loop is read back on the way too, or the device's queue would grow without limit. */
const MOST_UNREAD_STEPS = 1000;

/** What a step leaves on the device: energy and violation, and if it is recorded, its squared move at the probes. */
interface Unread {
  step: number;
  numbers: Tensor[];
}

/** Adam on the augmented Lagrangian, with the weights, moments and multipliers on the device throughout. */
export class AdamStage {
  private readonly loss: PopulationLoss;
  private weights: Tensor;
  private momentum: Tensor;
  private variance: Tensor;
  private multipliers: Tensor;
  /** Summed over the steps that steer the multipliers. */
  private violations: Tensor;
  private penalty: number;
  private steps = 0;
  private readonly unread: Unread[] = [];

  constructor(
    private readonly population: Population,
    private readonly settings: TrainingSettings,
    private readonly accounts: Account[],
  ) {
    const { store, layout } = population;
    this.loss = new PopulationLoss(population, settings, settings.points, 'adam points');
    this.weights = store.keep(population.uploadWeights());
    this.momentum = store.constant([layout.count], () => {});
    this.variance = store.constant([layout.count], () => {});
    this.multipliers = store.numbers(() => settings.multiplier);
    this.violations = store.numbers(() => 0);
    this.penalty = settings.penalty;
  }

  /** Leaves the trained weights in the members' networks, and the final constraints in their accounts. */
  async run(onStep: (step: number) => void): Promise<void> {
    const { settings, accounts } = this;
    const { outerSteps, innerSteps } = settings;
    for (let outer = 0; outer < outerSteps; outer++) {
      for (let inner = 0; inner < innerSteps; inner++) {
        if (this.unread.length === MOST_UNREAD_STEPS) await this.readBack();
        if (accounts.every(({ divergence }) => divergence)) return;
        this.step(inner >= innerSteps - rules.averagedSteps(settings));
        onStep(this.steps);
      }
      this.endOuterStep(outer >= settings.multiplierDelay);
      await this.readBack(outer === outerSteps - 1);
    }
    for (const account of accounts) account.endAdam(this.steps);
  }

  /** Samples, differentiates and updates once, without waiting for the device. */
  step(steersMultipliers: boolean): void {
    const { population, settings } = this;
    const { store } = population;
    const step = ++this.steps;
    const { rate, floor } = debiased(rules.learningRateAt(settings, step), step);
    tf.tidy(() => {
      const { energy, violation, gradient } = this.loss.evaluate(
        this.weights,
        this.loss.nextPositions(),
        this.multipliers,
        this.penalty,
      );
      const decayed = (old: Tensor, decay: number, fresh: Tensor): Tensor =>
        store.replace(old, tf.add(tf.mul(old, decay), tf.mul(fresh, 1 - decay)));
      this.momentum = decayed(this.momentum, MOMENTUM_DECAY, gradient);
      this.variance = decayed(this.variance, VARIANCE_DECAY, tf.mul(gradient, gradient));
      const moved = tf.sub(this.weights, tf.div(tf.mul(this.momentum, rate), tf.add(tf.sqrt(this.variance), floor)));
      const numbers = [energy, violation];
      if (rules.isAdamRecorded(settings, step)) {
        const change = tf.sub(population.probe(moved), population.probe(this.weights));
        numbers.push(sumOfRows(tf.mul(change, change)));
      }
      this.weights = store.replace(this.weights, moved);
      if (steersMultipliers) this.violations = store.replace(this.violations, tf.add(this.violations, violation));
      this.unread.push({ step, numbers: numbers.map((each) => store.keep(each)) });
    });
  }

  /** Hands the unread steps to the accounts, and then the constraint that the next ones will be under. */
  async readBack(withWeights: boolean = false): Promise<void> {
    const { population } = this;
    const unread = this.unread.splice(0);
    const tensors = unread.flatMap(({ numbers }) => numbers);
    const rows = await population.store.read(() => [
      ...tensors,
      this.multipliers,
      ...(withWeights ? [this.weights] : []),
    ]);
    population.store.drop(tensors);
    for (const [member, account] of this.accounts.entries()) {
      const row = rows[member];
      let at = 0;
      for (const { step, numbers } of unread) {
        const [energy, violation, squaredMove] = row.subarray(at, at + numbers.length);
        at += numbers.length;
        account.noteAdamStep(step, energy, violation);
        if (squaredMove !== undefined) account.record(step, 'adam', Math.sqrt(squaredMove / ERROR_PROBES));
      }
      Object.assign(account.constraint, { multiplier: row[at], penalty: this.penalty });
      if (withWeights) population.unpad(member, row.subarray(at + 1), population.members[member].network.weights);
    }
  }

  private endOuterStep(movesMultipliers: boolean): void {
    const { store } = this.population;
    if (movesMultipliers) {
      const rate = this.penalty / rules.averagedSteps(this.settings);
      const moved = tf.tidy(() => tf.add(this.multipliers, tf.mul(this.violations, rate)));
      this.multipliers = store.replace(this.multipliers, moved);
    }
    store.drop([this.violations]);
    this.violations = store.numbers(() => 0);
    this.penalty = rules.grownPenalty(this.settings, this.penalty);
  }
}
