import { type EngineChoice, GPU_ENGINES, type GpuChoice } from '../model/choices.ts';
import { InputError } from '../model/errors.ts';
import { coreCount } from './capacity.ts';
import { findDevices } from './gpu/find-devices.ts';
import type { Device } from './gpu/protocol.ts';
import { measureDevices, measureEngine } from './measure.ts';
import type { Trial } from './time-runs.ts';

interface Contender {
  engine: GpuChoice;
  /** Of one network, over all of its devices. */
  stepsPerMs: number;
}

async function hardwareFor(engine: GpuChoice): Promise<Device[]> {
  // WebGPU cannot be held to that list, and might take a card that was given to someone else.
  if (engine === 'webgpu' && process.env.CUDA_VISIBLE_DEVICES !== undefined) return [];
  const devices = await findDevices(engine).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    return [];
  });
  return devices.filter(({ isSoftware }) => !isSoftware);
}

let hardware: Promise<Device[][]> | undefined;

/** The devices of each engine that has any which `auto` may take. They are looked for once. */
export function findHardware(): Promise<Device[][]> {
  hardware ??= Promise.all(GPU_ENGINES.map(hardwareFor)).then((found) => found.filter(({ length }) => length > 0));
  return hardware;
}

/**
 * A GPU engine, if one outruns `threads` threads in the trial. Otherwise `auto`, which on a thread is native or else
 * wasm. Neither side can keep more threads or devices busy than the trial has runs.
 */
export async function fastestEngine(threads: number, trial: Trial): Promise<EngineChoice> {
  const runs = 'runs' in trial ? trial.runs : Number.POSITIVE_INFINITY;
  const contenders: Contender[] = [];
  for (const devices of await findHardware()) {
    const measured = await measureDevices(devices, trial).catch(() => undefined);
    if (measured)
      contenders.push({
        engine: devices[0].engine,
        stepsPerMs: Math.min(measured.workingDevices, runs) / measured.msPerStep,
      });
  }
  const [gpu] = contenders.sort((a, b) => b.stepsPerMs - a.stepsPerMs);
  if (!gpu) return 'auto';
  const cpuStepsPerMs = Math.min(threads, coreCount(), runs) / (await measureEngine('auto', trial)).msPerStep;
  return gpu.stepsPerMs > cpuStepsPerMs ? gpu.engine : 'auto';
}
