import { nodesUnder } from '../../formula/node.ts';
import { evaluator } from '../../formula/point.ts';
import { InputError } from '../../model/errors.ts';
import { findRoot } from '../../model/find-root.ts';
import { WAVE_NUMBERS } from './dips.ts';
import type { Source } from './source.ts';

/** Refuses a filter that is infinite, or not a number, at some wave number above 0. */
export function checkPoles({ density }: Source): void {
  const refuse = (fault: string, k: number, remedy: string): never => {
    throw new InputError(
      `The symbol of a filter ${fault} k = ${Number(k.toPrecision(4))}. ${remedy} for every k above 0.`,
    );
  };
  for (const symbol of new Set(nodesUnder([density]).flatMap((node) => (node.kind === 'apply' ? [node.symbol] : [])))) {
    const fragile = nodesUnder([symbol]).flatMap((node) =>
      node.kind === 'log' || (node.kind === 'power' && (node.exponent < 0 || node.exponent % 1)) ? [node] : [],
    );
    for (const node of fragile) {
      const evaluate = evaluator([node.operand, symbol]);
      const [operandAt, symbolAt] = [0, 1].map((place) => (k: number) => evaluate({ square: [k * k] })[place]);
      const operands = WAVE_NUMBERS.map(operandAt);
      for (const [at, operand] of operands.entries()) {
        if (!(operand * operands[at + 1] < 0)) continue;
        const k = findRoot((each) => -Math.sign(operand) * operandAt(each), WAVE_NUMBERS[at], WAVE_NUMBERS[at + 1]);
        const [before, near, after] = [1 - 1e-4, 1 - 1e-8, 1 + 1e-4].map((by) => Math.abs(symbolAt(by * k)));
        if (Number.isNaN(before + after))
          refuse('is not a number on one side of', k, 'Keep each log and root positive');
        if (near > 10 * before) refuse('has a pole at', k, 'Keep its divisor away from 0');
      }
    }
  }
}
