import type { EngineChoice } from '../../model/choices.ts';
import { UnavailableError } from '../../model/errors.ts';
import { packageRoot } from '../../model/package.ts';
import { addon } from '../../native/addon.ts';
import type { Engine } from './engine.ts';
import { nativeEngine } from './native.ts';
import { referenceEngine } from './reference.ts';

function missingKernel(): string {
  return (
    `The native kernel is not available: ${addon().absence}. ` +
    `To build it, install a C++17 compiler, make and python3, then: npm run build:native --prefix ${packageRoot}`
  );
}

/** What to tell the user when `choice` lands on the slow path without being asked to. */
export function fallbackNotice(choice: EngineChoice): string | undefined {
  if (addon().kernels || choice === 'native') return undefined;
  return `${missingKernel()}\nUsing the portable path, which gives the same states but is much slower.`;
}

async function wasmEngine(): Promise<Engine> {
  const [{ tensorEngine }, tf] = await Promise.all([import('./tensor.ts'), import('@tensorflow/tfjs-core')]);
  await import('@tensorflow/tfjs-backend-wasm');
  if (!(await tf.setBackend('wasm'))) throw new UnavailableError('The WebAssembly backend did not start.');
  return tensorEngine('wasm', 'wasm');
}

/** Throws, with the remedy, if this machine lacks the engine. */
export function checkEngine(choice: EngineChoice): void {
  if (choice === 'native' && !addon().kernels) throw new UnavailableError(`${missingKernel()}\nOr use --engine wasm.`);
}

export async function openEngine(choice: EngineChoice): Promise<Engine> {
  checkEngine(choice);
  if (choice === 'reference') return referenceEngine;
  const { kernels, instructionSet } = addon();
  if (choice !== 'wasm' && kernels && instructionSet) return nativeEngine(instructionSet, kernels);
  return wasmEngine();
}
