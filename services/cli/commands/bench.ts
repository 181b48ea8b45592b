import type { EngineChoice } from '../../model/choices.ts';
import { fallbackNotice } from '../../ritz/engines/select.ts';
import { fastestEngine } from '../../worker/fastest.ts';
import { measureEngine, QUICK_TRIAL } from '../../worker/measure.ts';
import { report } from '../format.ts';

interface BenchOptions {
  dim: number;
  width: number;
  blocks: number;
  points: number;
  seconds: number;
  engine?: EngineChoice;
  json?: boolean;
}

export async function benchStep(options: BenchOptions): Promise<void> {
  const { dim, width, blocks, points, seconds, engine = 'auto' } = options;
  const notice = fallbackNotice(engine);
  if (notice) console.error(notice);
  const trial = { dim, width, blocks, points, seconds };
  const choice = engine === 'auto' ? await fastestEngine(1, { ...trial, seconds: QUICK_TRIAL.seconds }) : engine;
  const { name, msPerStep, steps } = await measureEngine(choice, trial);
  report(
    options,
    { msPerStep, steps, engine: name, dim, width, blocks, points },
    () =>
      `${msPerStep.toPrecision(3)} ms a step on ${name}: ${dim}D, width ${width}, ${blocks} blocks, ${points} points.`,
  );
}
