import { availableParallelism, cpus } from 'node:os';
import { type EngineChoice, GPU_ENGINES, isGpu } from '../model/choices.ts';
import { messageOf } from '../model/errors.ts';
import { findDevices } from './gpu/find-devices.ts';
import { type Measurement, measureDevices, measureEngine, QUICK_TRIAL } from './measure.ts';

export interface EngineDiagnosis {
  engine: string;
  available: boolean;
  name?: string;
  /** Those that were found, whether or not they work. */
  devices: string[];
  gradientError?: number;
  /** A default campaign's step, on one thread or one device. */
  msPerStep?: number;
  /** The cause and the remedy. An available engine has one if some of its devices failed. */
  problem?: string;
}

function describeProcessor(): string {
  return `${cpus()[0]?.model.trim() || 'CPU'} × ${availableParallelism()}`;
}

async function diagnose(engine: EngineChoice): Promise<EngineDiagnosis> {
  let devices: string[] = [];
  const working = ({ name, gradientError, msPerStep }: Measurement): EngineDiagnosis => ({
    engine,
    available: true,
    name,
    devices,
    gradientError,
    msPerStep,
  });
  try {
    if (!isGpu(engine)) {
      devices = [describeProcessor()];
      return working(await measureEngine(engine, QUICK_TRIAL));
    }
    const found = await findDevices(engine);
    devices = found.map(({ label }) => label);
    const measured = await measureDevices(found, QUICK_TRIAL);
    return { ...working(measured), ...(measured.problems.length > 0 && { problem: measured.problems.join('\n') }) };
  } catch (error) {
    return { engine, available: false, devices, problem: messageOf(error) };
  }
}

/** Tries the engines one after another, so that none slows another's timing. */
export async function diagnoseEngines(): Promise<EngineDiagnosis[]> {
  const diagnoses: EngineDiagnosis[] = [];
  for (const engine of ['native', 'wasm', ...GPU_ENGINES] as const) diagnoses.push(await diagnose(engine));
  return diagnoses;
}
