import { messageOf, UnavailableError } from '../../model/errors.ts';
import type { Job } from '../../model/jobs.ts';
import { type Log, SILENT_LOG } from '../../model/log.ts';
import { bytesOf, membersIn } from '../../ritz/population/footprint.ts';
import type { StepTime } from '../../ritz/time-step.ts';
import type { Trial } from '../time-runs.ts';
import type { Learned, OnProgress, Run } from '../train-network.ts';
import { type Batch, type Candidate, footprintOfRun, nextBatch } from './batches.ts';
import { DeviceProcess } from './device-process.ts';
import type { Device } from './protocol.ts';
import { startLimit } from './start-limit.ts';

/** Jobs come one by one. An idle device waits until they pause, or for so long in all. */
const GATHERING_MS = { pause: 200, most: 1000 };
/** Only words of failure count: a crash comes with the end of its log, where TensorFlow's banner gives the card's memory. */
const OUT_OF_MEMORY =
  /out[ _-]?of[ _-]?(device[ _-]?)?memory|\bOOM\b|resource[ _]?exhausted|(failed|unable) to allocate|alloc(ation)?[ _]failed|bad_alloc/i;

interface Ticket extends Candidate {
  job: Job;
  signal: AbortSignal;
  onProgress?: OnProgress;
  resolve(learned: Learned): void;
  reject(error: unknown): void;
  /** Set while it trains. */
  onAbort?(): void;
}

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

/** One engine's devices, with a process for each. A device trains one batch of jobs at a time. */
export class DevicePool {
  readonly name: string;
  readonly size: number;
  /** That of the worst device in use. */
  readonly gradientError: number;
  private readonly idle: Member[];
  private waiting: Ticket[] = [];
  /** Trained, and yet to get a thread. */
  private readonly backlog = new Set<Job>();
  private gathering?: { timer: NodeJS.Timeout; since: number };

  private constructor(
    private readonly members: Member[],
    /** Why each device that was left out failed. */
    readonly problems: string[],
    private readonly log: Log,
  ) {
    const labels = new Set(members.map(({ device }) => device.label));
    this.name = `${members[0].device.engine} (${[...labels].join(', ')})`;
    this.size = members.length;
    this.gradientError = Math.max(...members.map(({ gradientError }) => gradientError));
    this.idle = [...members];
  }

  /** Keeps the devices that pass the gradient check. Throws, with the remedy, if none does. */
  static async open(devices: Device[], signal?: AbortSignal, log: Log = SILENT_LOG): Promise<DevicePool> {
    const outcomes = await Promise.all(devices.map((device) => enlist(device, signal)));
    const members = outcomes.filter((outcome) => typeof outcome !== 'string');
    const problems = [...new Set(outcomes.filter((outcome) => typeof outcome === 'string'))];
    if (members.length === 0) throw new UnavailableError(problems.join('\n'));
    return new DevicePool(members, problems, log);
  }

  /** How many such runs keep the devices busy: a batch on each, and the next one ready. */
  roomFor(run: Run): number {
    const footprint = footprintOfRun(run);
    return this.members.reduce((sum, { device }) => sum + 2 * Math.max(1, membersIn(device.memoryBytes, footprint)), 0);
  }

  /** Rejects at once if `signal` aborts, and the batch goes on for its other jobs. `release` must follow. */
  async train(job: Job, signal: AbortSignal, onProgress?: OnProgress): Promise<Learned> {
    signal.throwIfAborted();
    let withdraw = (): void => {};
    return new Promise<Learned>((resolve, reject) => {
      const ticket: Ticket = { job, signal, onProgress, resolve, reject, footprint: footprintOfRun(job) };
      withdraw = () => {
        this.waiting = this.waiting.filter((other) => other !== ticket);
        ticket.onAbort?.();
        reject(signal.reason);
      };
      signal.addEventListener('abort', withdraw);
      this.waiting.push(ticket);
      this.gather();
    }).finally(() => signal.removeEventListener('abort', withdraw));
  }

  /** The job has got a thread, or has ended. */
  release(job: Job): void {
    if (this.backlog.delete(job) && !this.gathering) this.dispatch();
  }

  /** On the first device, of a pool that is not training. A campaign's runs would be shared among all of them. */
  time(trial: Trial): Promise<StepTime> {
    const [{ device, child }] = this.members;
    const share = 'runs' in trial ? { ...trial, runs: Math.ceil(trial.runs / this.size) } : trial;
    return child.ask({ kind: 'time', device, trial: share });
  }

  async close(): Promise<void> {
    clearTimeout(this.gathering?.timer);
    this.waiting = [];
    await Promise.all(this.members.map(({ child }) => child.stop()));
  }

  private gather(): void {
    if (this.idle.length === 0) return;
    const since = this.gathering?.since ?? performance.now();
    if (performance.now() - since > GATHERING_MS.most) return;
    clearTimeout(this.gathering?.timer);
    this.gathering = { since, timer: setTimeout(() => this.dispatch(), GATHERING_MS.pause) };
  }

  private dispatch(): void {
    clearTimeout(this.gathering?.timer);
    this.gathering = undefined;
    // While the threads have more to do than a batch would add, it may as well grow.
    if (this.waiting.length < this.backlog.size) return;
    while (this.waiting.length > 0 && this.idle.length > 0) {
      const batch = nextBatch(this.waiting, this.idle[0].device.memoryBytes, this.idle.length);
      this.waiting = this.waiting.filter((ticket) => !batch.taken.includes(ticket));
      void this.trainOn(this.idle.splice(0, 1)[0], batch);
    }
  }

  private async trainOn(member: Member, { taken, footprint }: Batch<Ticket>): Promise<void> {
    const { device, child } = member;
    const wanted = (): Ticket[] => taken.filter(({ signal }) => !signal.aborted);
    const unwanted = new AbortController();
    for (const ticket of taken) ticket.onAbort = () => wanted().length === 0 && unwanted.abort();
    const onProgress = (share: number): void => {
      for (const ticket of wanted()) ticket.onProgress?.(share);
    };
    try {
      const jobs = taken.map(({ job }) => job);
      const learned = await child.ask({ kind: 'train', device, jobs }, unwanted.signal, onProgress);
      for (const { job } of wanted()) this.backlog.add(job);
      for (const [at, ticket] of taken.entries()) ticket.resolve(learned[at]);
    } catch (error) {
      const [half, reason] = [Math.ceil(taken.length / 2), messageOf(error)];
      // A run that was already in chunks can be given no less.
      const isFull = footprint && membersIn(device.memoryBytes, footprint) > 0 && OUT_OF_MEMORY.test(reason);
      if (taken.length === 1 && !isFull) taken[0].reject(error);
      else if (!unwanted.signal.aborted) {
        // With room for half a run, it goes through in chunks.
        if (isFull) member.device = { ...device, memoryBytes: bytesOf(footprint) * (taken.length > 1 ? half : 0.5) };
        this.log.warn(
          { device: device.label, runs: taken.length, reason },
          isFull
            ? 'out of device memory, so batches are halved from now on; RITZSCAPE_GPU_MEMORY sets their size'
            : 'a batch failed, and is trained again in halves',
        );
        // Any one of them may be to blame, so they try again in halves, and only a job that fails alone fails.
        for (const ticket of taken) ticket.most = half;
        this.waiting.unshift(...wanted());
      }
    }
    this.idle.push(member);
    this.dispatch();
  }
}
