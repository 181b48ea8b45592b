import { gridEnergyError, samplesPerEpsilon } from '../model/grid.ts';
import type { Summary } from '../model/outcomes.ts';
import type { Field, Problem } from '../model/problem.ts';
import { classify } from './classify.ts';
import { signatureOf } from './pose.ts';

export function summarize(
  problem: Problem,
  field: Field,
  { energy, residual }: { energy: number; residual: number },
): Summary {
  const topology = classify(field);
  return {
    energy,
    residual,
    grid: field.shape,
    gridError: gridEnergyError(Math.min(...samplesPerEpsilon(problem, field.shape))),
    topology,
    signature: signatureOf(problem, topology),
  };
}
