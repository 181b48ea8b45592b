import { reduce } from '../../functional/reduced.ts';
import type { HistoryPoint } from '../../model/outcomes.ts';
import type { Problem } from '../../model/problem.ts';
import type { TrainingSettings } from '../../model/settings.ts';
import type { Constraint } from '../engines/engine.ts';
import { errorScale, lossesOf } from '../history.ts';
import { lagrangian, type Terms } from '../lagrangian.ts';
import { divergenceAt, hasBlownUp } from '../training-rules.ts';

/** What the host knows of one member. Once that has diverged, its later steps are ignored. */
export class Account {
  readonly history: HistoryPoint[] = [];
  readonly constraint: Constraint;
  divergence?: string;
  private terms: Terms = { energy: 0, means: [], boundary: 0 };

  constructor(
    private readonly problem: Problem,
    { multiplier, penalty, boundaryWeight }: TrainingSettings,
  ) {
    this.constraint = { mass: reduce(problem).mass, multiplier, penalty, boundaryWeight };
  }

  /** Returns the loss. */
  note(energy: number, violation: number): number {
    this.terms = { energy, means: [this.constraint.mass + violation], boundary: 0 };
    return lagrangian(this.terms, [this.constraint]);
  }

  noteAdamStep(step: number, energy: number, violation: number): void {
    if (!Number.isFinite(this.note(energy, violation))) this.divergence ??= divergenceAt(step, energy);
  }

  endAdam(step: number): void {
    if (hasBlownUp(this.problem, this.terms.energy)) this.divergence ??= divergenceAt(step, this.terms.energy);
  }

  /** Records what was last noted. `move` is the root mean square of the step's change at the probes. */
  record(step: number, optimizer: HistoryPoint['optimizer'], move: number): void {
    if (this.divergence || !Number.isFinite(move)) return;
    const { problem, terms, constraint } = this;
    this.history.push({
      step,
      optimizer,
      ...lossesOf(problem, terms, [constraint]),
      error: errorScale(problem) * move,
    });
  }
}
