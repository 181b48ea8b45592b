import { type EngineChoice, isGpu } from '../model/choices.ts';
import { openEngine } from '../ritz/engines/select.ts';
import type { StepTime, StepTrial } from '../ritz/time-step.ts';
import { DevicePool } from './gpu/device-pool.ts';
import { findDevices } from './gpu/find-devices.ts';
import type { Device } from './gpu/protocol.ts';
import { type Trial, timeTrial } from './time-runs.ts';

/** A brief timing of a default campaign's step. */
export const QUICK_TRIAL: StepTrial = { seconds: 0.2 };

export interface Measurement extends StepTime {
  name: string;
  gradientError: number;
}

export interface GpuMeasurement extends Measurement {
  workingDevices: number;
  problems: string[];
}

export async function measureDevices(devices: Device[], trial: Trial): Promise<GpuMeasurement> {
  const pool = await DevicePool.open(devices);
  try {
    const { name, gradientError, size, problems } = pool;
    return { name, gradientError, workingDevices: size, problems, ...(await pool.time(trial)) };
  } finally {
    await pool.close();
  }
}

/** Checks an engine and times its step, on this thread or on one device. */
export async function measureEngine(choice: EngineChoice, trial: Trial): Promise<Measurement> {
  if (isGpu(choice)) return measureDevices(await findDevices(choice), trial);
  const engine = await openEngine(choice);
  return { name: engine.name, gradientError: engine.gradientError, ...(await timeTrial(engine, trial)) };
}
