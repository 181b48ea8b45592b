import { messageOf, UnavailableError } from '../../model/errors.ts';
import type { Job } from '../../model/jobs.ts';
import type { StepTime, StepTrial } from '../../ritz/time-step.ts';
import { Lender } from '../lender.ts';
import type { OnProgress, Trained } from '../train-network.ts';
import { DeviceProcess } from './device-process.ts';
import type { Device } from './protocol.ts';
import { startLimit } from './start-limit.ts';

interface Member {
  device: Device;
  child: DeviceProcess;
  gradientError: number;
}

/** The checked device, or why it is of no use. */
async function enlist(device: Device, signal?: AbortSignal): Promise<Member | string> {
  const child = new DeviceProcess(device.environment);
  const { timeout, cancel } = startLimit(device.environment?.CUDA_CACHE_PATH);
  try {
    const checked = await child.ask({ kind: 'check', device }, signal ? AbortSignal.any([signal, timeout]) : timeout);
    return { device, child, ...checked };
  } catch (error) {
    if (error instanceof UnavailableError) return error.message;
    const cause = messageOf(timeout.aborted ? timeout.reason : error);
    return `The ${device.engine} engine did not start on ${device.label}: ${cause}\nUpdate the GPU's driver, or use another engine.`;
  } finally {
    cancel();
  }
}

/** One engine's devices, with a process for each. A device trains one network at a time. */
export class DevicePool {
  readonly name: string;
  readonly size: number;
  /** That of the worst device in use. */
  readonly gradientError: number;
  private readonly lender: Lender<Member>;

  private constructor(
    private readonly members: Member[],
    /** Why each device that was left out failed. */
    readonly problems: string[],
  ) {
    const labels = new Set(members.map(({ device }) => device.label));
    this.name = `${members[0].device.engine} (${[...labels].join(', ')})`;
    this.size = members.length;
    this.gradientError = Math.max(...members.map(({ gradientError }) => gradientError));
    this.lender = new Lender(members);
  }

  /** Keeps the devices that pass the gradient check. Throws, with the remedy, if none does. */
  static async open(devices: Device[], signal?: AbortSignal): Promise<DevicePool> {
    const outcomes = await Promise.all(devices.map((device) => enlist(device, signal)));
    const members = outcomes.filter((outcome) => typeof outcome !== 'string');
    const problems = [...new Set(outcomes.filter((outcome) => typeof outcome === 'string'))];
    if (members.length === 0) throw new UnavailableError(problems.join('\n'));
    return new DevicePool(members, problems);
  }

  train(job: Job, signal: AbortSignal, onProgress?: OnProgress): Promise<Trained> {
    return this.lender.lend(signal, ({ device, child }) =>
      child.ask({ kind: 'train', device, job }, signal, onProgress),
    );
  }

  /** On the first device that is free. */
  time(trial: StepTrial): Promise<StepTime> {
    return this.lender.lend(new AbortController().signal, ({ device, child }) =>
      child.ask({ kind: 'time', device, trial }),
    );
  }

  async close(): Promise<void> {
    await Promise.all(this.members.map(({ child }) => child.stop()));
  }
}
