import { randomBytes } from 'node:crypto';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { GrpcServer } from '../api/grpc/server.ts';
import type { Dashboard } from '../api/http/dashboard.ts';
import { Coordinator } from '../coordinator/coordinator.ts';
import { type FolderLock, openEmbedded } from '../coordinator/storage.ts';
import { type EngineChoice, USUAL_HTTP_PORT } from '../model/choices.ts';
import type { Log } from '../model/log.ts';
import { LocalQueue } from '../queue/local.ts';
import { defaultThreads } from '../worker/capacity.ts';

/** Long enough for another command to make its next call. */
const QUIET_MS = 500;

export interface HostOptions {
  threads?: number;
  engine?: EngineChoice;
  /** Jobs will follow, so threads may start while the database does. */
  expectsJobs?: boolean;
}

function printProblem(details: object, message: string): void {
  console.error(`${message}: ${Object.values(details).join(', ')}`);
}

const TERMINAL_LOG: Log = { info(): void {}, warn: printProblem, error: printProblem };

/** Lets other commands on the data folder reach this process. The token keeps out other users of the machine. */
export async function shareFolder(coordinator: Coordinator, lock: FolderLock, log: Log): Promise<GrpcServer> {
  const token = randomBytes(24).toString('hex');
  const server = await (await import('../api/grpc/server.ts')).serveGrpc(
    coordinator,
    { host: '127.0.0.1', port: 0, token },
    log,
    { reflects: false },
  );
  lock.advertise({ address: server.address, token });
  return server;
}

/** A coordinator on the embedded database and local threads, for the length of one command. */
export class Host {
  private shared?: GrpcServer;
  private dashboard?: Dashboard;

  private constructor(
    readonly coordinator: Coordinator,
    private readonly lock?: FolderLock,
  ) {}

  static async open(lock: FolderLock | undefined, { threads, engine, expectsJobs }: HostOptions): Promise<Host> {
    const queue = new LocalQueue(threads ?? defaultThreads(), engine);
    if (expectsJobs) queue.warmUp();
    const database = await openEmbedded(lock).catch(async (error) => {
      await queue.close();
      throw error;
    });
    return new Host(await Coordinator.start(database, queue, { log: TERMINAL_LOG }), lock);
  }

  async share(): Promise<void> {
    if (this.lock) this.shared ??= await shareFolder(this.coordinator, this.lock, TERMINAL_LOG);
  }

  /** Serves the dashboard on loopback, and returns its address. With no port given, any will do if the usual one is taken. */
  async showDashboard(port: number | undefined, token: string | undefined, folder: string): Promise<string> {
    const { serveDashboard } = await import('../api/http/dashboard.ts');
    const serveOn = (each: number): Promise<Dashboard> =>
      serveDashboard(this.coordinator, { host: '127.0.0.1', port: each, token }, TERMINAL_LOG, {
        data: resolve(folder),
      });
    this.dashboard = await (port === undefined ? serveOn(USUAL_HTTP_PORT).catch(() => serveOn(0)) : serveOn(port));
    return this.dashboard.url;
  }

  /** Stays for the campaigns and calls that other commands have handed to this process. Its own may still be closing. */
  async linger(signal: AbortSignal, ownId?: string): Promise<void> {
    const { active } = this.coordinator.scheduler;
    if ([...active.keys()].some((id) => id !== ownId) && !signal.aborted)
      console.error('Staying for the campaigns that other commands started on this folder.');
    while (!signal.aborted && (active.size > 0 || this.shared?.wasUsedWithin(QUIET_MS))) await sleep(50);
    await this.dashboard?.audience.caughtUp(signal);
  }

  async close(): Promise<void> {
    this.lock?.advertise(undefined);
    await Promise.all([this.shared?.close(), this.dashboard?.close()]);
    await this.coordinator.close();
  }
}
