import { type EngineChoice, GPU_ENGINES, type GpuChoice } from '../model/choices.ts';
import { coreCount } from './capacity.ts';
import { findDevices } from './gpu/find-devices.ts';
import type { Device } from './gpu/protocol.ts';
import { measureDevices, measureEngine, QUICK_TRIAL } from './measure.ts';

interface Contender {
  engine: GpuChoice;
  /** Over all of its devices. */
  stepsPerMs: number;
}

async function hardwareFor(engine: GpuChoice): Promise<Device[]> {
  // WebGPU cannot be held to that list, and might take a card that was given to someone else.
  if (engine === 'webgpu' && process.env.CUDA_VISIBLE_DEVICES !== undefined) return [];
  const devices = await findDevices(engine).catch(() => []);
  return devices.filter(({ isSoftware }) => !isSoftware);
}

async function raceGpus(): Promise<Contender | undefined> {
  const contenders: Contender[] = [];
  for (const engine of GPU_ENGINES) {
    const devices = await hardwareFor(engine);
    if (devices.length === 0) continue;
    const measured = await measureDevices(devices, QUICK_TRIAL).catch(() => undefined);
    if (measured) contenders.push({ engine, stepsPerMs: measured.workingDevices / measured.msPerStep });
  }
  return contenders.sort((a, b) => b.stepsPerMs - a.stepsPerMs)[0];
}

// Timings vary, so each is taken once: what a process announces is then what it uses.
let fastestGpu: Promise<Contender | undefined> | undefined;
let cpuStep: Promise<{ msPerStep: number }> | undefined;

/** A GPU engine, if one outruns `threads` threads. Otherwise `auto`, which on a thread is native or else wasm. */
export async function fastestEngine(threads: number): Promise<EngineChoice> {
  fastestGpu ??= raceGpus();
  const gpu = await fastestGpu;
  if (!gpu) return 'auto';
  cpuStep ??= measureEngine('auto', QUICK_TRIAL);
  const cpuStepsPerMs = Math.min(threads, coreCount()) / (await cpuStep).msPerStep;
  return gpu.stepsPerMs > cpuStepsPerMs ? gpu.engine : 'auto';
}
