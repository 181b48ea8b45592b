import { type ChildProcess, fork } from 'node:child_process';
import { join } from 'node:path';
import { UnavailableError } from '../../model/errors.ts';
import { packageRoot } from '../../model/package.ts';
import type { OnProgress } from '../train-network.ts';
import type { Answers, Reply, Request } from './protocol.ts';

/** Backends keep the memory that they have once used, so an idle process gives its device back. */
const IDLE_MS = 60_000;
const KEPT_LOG_CHARACTERS = 400;

interface Running {
  child: ChildProcess;
  /** Says how the process ended. */
  ended: Promise<string>;
}

/**
 * One child process, which starts on demand and serves one request at a time. After any failure or abort
 * it is killed, since the device's state is then unknown, and the next request starts another.
 */
export class DeviceProcess {
  private running?: Running;
  private idleTimer?: NodeJS.Timeout;

  constructor(private readonly environment: Record<string, string> = {}) {}

  async ask<Asked extends Request>(
    request: Asked,
    signal?: AbortSignal,
    onProgress?: OnProgress,
  ): Promise<Answers[Asked['kind']]> {
    signal?.throwIfAborted();
    clearTimeout(this.idleTimer);
    if (!this.running?.child.connected || this.running.child.killed) this.running = this.start();
    const { child, ended } = this.running;
    let onAbort = (): void => {};
    let onClose = (): void => {};
    try {
      const { answer, isSpent } = await new Promise<Extract<Reply, { kind: 'answer' }>>((resolve, reject) => {
        onAbort = () => reject(signal?.reason);
        onClose = () => void ended.then((how) => reject(new Error(`the GPU process ${how}`)));
        signal?.addEventListener('abort', onAbort);
        child.on('close', onClose).on('message', (reply: Reply) => {
          if (reply.kind === 'progress') onProgress?.(reply.share);
          else if (reply.kind === 'answer') resolve(reply);
          else reject(reply.isUnavailable ? new UnavailableError(reply.message) : new Error(reply.message));
        });
        if (child.connected) child.send(request);
      }).finally(() => {
        signal?.removeEventListener('abort', onAbort);
        child.off('close', onClose).removeAllListeners('message');
      });
      if (isSpent) await this.stop();
      else this.idleTimer = setTimeout(() => this.stop(), IDLE_MS).unref();
      return answer as Answers[Asked['kind']];
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  /** Kills rather than asks: the child holds nothing to save, and drivers can hang or abort on the way out. */
  async stop(): Promise<void> {
    clearTimeout(this.idleTimer);
    this.running?.child.kill('SIGKILL');
    await this.running?.ended;
  }

  private start(): Running {
    const child = fork(join(packageRoot, 'dist/services/worker/gpu/child.js'), {
      env: { ...process.env, ...this.environment },
      execArgv: [],
      serialization: 'advanced',
      // Its own process group is out of reach of a terminal's Ctrl-C.
      detached: true,
      // Standard input is its lifeline. Drivers print at will, and our standard output may carry JSON.
      stdio: ['pipe', 'ignore', 'pipe', 'ipc'],
    });
    let log = '';
    const keep = (text: string): void => {
      log = (log + text).slice(-KEPT_LOG_CHARACTERS);
    };
    child.stderr?.setEncoding('utf8').on('data', keep);
    child.on('error', (error) => keep(error.message));
    const ended = new Promise<string>((resolve) => {
      child.on('close', (code, signal) => {
        const lastWords = log.trim().replaceAll(/\s+/g, ' ');
        resolve((signal ? `was killed by ${signal}` : `exited with code ${code}`) + (lastWords && `: ${lastWords}`));
      });
    });
    return { child, ended };
  }
}
