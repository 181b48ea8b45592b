import { type CpuChoice, type EngineChoice, isGpu } from '../../model/choices.ts';
import { UnavailableError } from '../../model/errors.ts';
import { addon } from '../../native/addon.ts';
import { type CheckedEngine, CPU_CHECK, checkGradient } from './gradient-check.ts';
import { nativeEngine } from './native.ts';
import { referenceEngine } from './reference.ts';

function missingKernel(): string {
  return `The native kernel is not available. ${addon().absence}`;
}

/** What to tell the user when `choice` lands on the slow path without being asked to. */
export function fallbackNotice(choice: EngineChoice): string | undefined {
  if (addon().kernels || choice === 'native') return undefined;
  return `${missingKernel()}\nUsing the portable path, which gives the same states but is much slower.`;
}

async function openNative(): Promise<CheckedEngine> {
  const { kernels, instructionSet } = addon();
  if (!kernels || !instructionSet) throw new UnavailableError(`${missingKernel()}\nOr use --engine wasm.`);
  const remedy = 'Try another instruction set, as with RITZSCAPE_NATIVE=generic, or use --engine wasm.';
  return checkGradient(nativeEngine(instructionSet, kernels), CPU_CHECK, remedy);
}

async function openWasm(): Promise<CheckedEngine> {
  const remedy = 'Use --engine native.';
  const [{ tensorEngine }, tf] = await Promise.all([import('./tensor.ts'), import('@tensorflow/tfjs-core')]);
  await import('@tensorflow/tfjs-backend-wasm');
  if (!(await tf.setBackend('wasm'))) throw new UnavailableError(`The WebAssembly backend did not start. ${remedy}`);
  return checkGradient(tensorEngine('wasm', 'wasm'), CPU_CHECK, remedy);
}

const OPENERS: Record<CpuChoice, () => Promise<CheckedEngine>> = {
  native: openNative,
  wasm: openWasm,
  reference: async () => ({ ...referenceEngine, gradientError: 0 }),
  auto: () =>
    openEngine('native').catch((error: unknown) => {
      if (error instanceof UnavailableError) return openEngine('wasm');
      throw error;
    }),
};

const opened = new Map<CpuChoice, Promise<CheckedEngine>>();

/** An engine on this thread, checked once. Throws, with the remedy, if it is missing or wrong. */
export async function openEngine(choice: EngineChoice): Promise<CheckedEngine> {
  if (isGpu(choice)) throw new Error(`The ${choice} engine needs a process of its own. Run the job on an Executor.`);
  const engine = opened.get(choice) ?? OPENERS[choice]();
  opened.set(choice, engine);
  return engine;
}
