import { spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Process } from '../../test/support/processes.ts';

const RESTART_MS = 200;

/** Stops the parent first, so that it can neither fork nor reap while its children are listed. */
function stopTree(parent: Process): number[] {
  parent.signal('SIGSTOP');
  const { stdout, error } = spawnSync('pgrep', ['-P', `${parent.pid}`], { encoding: 'utf8' });
  if (error) throw new Error(`The chaos run needs pgrep, from procps: ${error.message}`);
  const children = stdout.split('\n').filter(Boolean).map(Number);
  signalAll(children, 'SIGSTOP');
  return children;
}

function signalAll(pids: readonly number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It had ended.
    }
  }
}

/** A process that is started again whenever it ends, as systemd would, and otherwise gets no help. */
export class Service {
  /** How often it ended without being told to. */
  ownExits = 0;
  private current?: Process;
  private doomed?: Process;
  private frozen?: { children: number[]; holds: number };
  private downMs = 0;
  private isClosed = false;
  private readonly supervising: Promise<void>;

  constructor(
    private readonly spawn: () => Process,
    private readonly logFile: string,
    private readonly stopSignal: NodeJS.Signals = 'SIGTERM',
  ) {
    this.supervising = this.supervise();
  }

  async printed(pattern: RegExp): Promise<void> {
    await (await this.running()).printed(pattern);
  }

  /** Resolves once it has been started again, `ms` after its end. */
  async kill(ms: number): Promise<void> {
    await this.end(ms, (victim) => this.killTree(victim));
  }

  async terminate(ms: number): Promise<void> {
    await this.end(ms, (victim) => victim.signal(this.stopSignal));
  }

  async freeze(ms: number): Promise<void> {
    const victim = await this.running();
    this.frozen ??= { children: stopTree(victim), holds: 0 };
    const { frozen } = this;
    frozen.holds++;
    await sleep(ms);
    if (--frozen.holds > 0 || this.frozen !== frozen) return;
    this.frozen = undefined;
    signalAll(frozen.children, 'SIGCONT');
    victim.signal('SIGCONT');
  }

  /** `signal` lets a server free what a kill would leave behind, such as shared memory. */
  async close(signal?: NodeJS.Signals): Promise<void> {
    this.isClosed = true;
    const last = this.current;
    if (last && signal && !this.frozen) await Promise.race([last.stop(signal), sleep(3000, 0, { ref: false })]);
    if (this.current) this.killTree(this.current);
    await this.supervising;
  }

  private killTree(victim: Process): void {
    signalAll(stopTree(victim), 'SIGKILL');
    victim.signal('SIGKILL');
    this.frozen = undefined;
  }

  private async end(ms: number, strike: (victim: Process) => void): Promise<void> {
    const victim = await this.running();
    this.doomed = victim;
    this.downMs = ms;
    strike(victim);
    await victim.ended;
    await this.running();
  }

  private async running(): Promise<Process> {
    while (!this.current || this.current === this.doomed) {
      if (this.isClosed) throw new Error('The cluster has been stopped.');
      await sleep(20);
    }
    return this.current;
  }

  private async supervise(): Promise<void> {
    while (!this.isClosed) {
      const started = new Date().toISOString();
      const child = this.spawn();
      this.current = child;
      const { code, stdout, stderr } = await child.ended;
      this.current = undefined;
      this.frozen = undefined;
      const ending = `--- ended ${new Date().toISOString()} with ${code ?? 'a signal'}`;
      appendFileSync(this.logFile, `--- started ${started}\n${stdout}${stderr}${ending}\n`);
      if (this.isClosed) return;
      if (child !== this.doomed) this.ownExits++;
      await sleep(child === this.doomed ? this.downMs : RESTART_MS);
    }
  }
}
