import type { TrainingSettings } from '../../model/settings.ts';
import type { Engine } from '../engines/engine.ts';
import type { TrainingResult } from '../train.ts';
import { adamStepsOf } from '../training-rules.ts';
import { Account } from './account.ts';
import { AdamStage } from './adam-stage.ts';
import { runLbfgs } from './lbfgs-stage.ts';
import { type Member, Population } from './population.ts';

/**
 * What `Trainer.train` does for each member, as one batch on a TensorFlow.js engine. It changes their weights in place.
 * Their footprints must be of one kind.
 */
export function trainPopulation(
  engine: Engine,
  members: Member[],
  settings: TrainingSettings,
  onProgress?: (share: number) => void,
): Promise<TrainingResult[]> {
  const onStep = (step: number): void => onProgress?.(step / (adamStepsOf(settings) + settings.lbfgsSteps));
  return Population.on(engine, members, async (population) => {
    const accounts = members.map(({ problem }) => new Account(problem, settings));
    await new AdamStage(population, settings, accounts).run(onStep);
    if (settings.lbfgsSteps > 0) await runLbfgs(population, settings, accounts, onStep);
    return accounts.map(({ history, divergence }) => ({ history, divergence }));
  });
}
