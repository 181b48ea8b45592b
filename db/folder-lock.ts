import { randomUUID } from 'node:crypto';
import { linkSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf, UnavailableError } from '../services/model/errors.ts';

export interface LockHolder {
  version: 1;
  pid: number;
  host: string;
  /** Tells the holder from a later process with the same pid. */
  started?: string;
  /** Tells the folder from a copy of it. */
  folderInode: string;
  /** Where the holder answers gRPC, once it does. */
  endpoint?: { address: string; token: string };
}

export class FolderBusyError extends UnavailableError {
  override readonly name: string = 'FolderBusyError';

  constructor(
    readonly holder: LockHolder,
    file: string,
  ) {
    super(
      holder.host === hostname()
        ? `The data folder is in use by process ${holder.pid}. Wait for it, stop it, or choose another folder with --data.`
        : `The data folder is in use by process ${holder.pid} on ${holder.host}. If that has ended, delete ${file}.`,
    );
  }
}

/** Undefined where there is no /proc. */
function startTimeOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)?.split(' ') ?? [];
    return fields[0] === 'Z' ? 'ended' : fields[19];
  } catch {
    return undefined;
  }
}

function isAlive({ pid, host, started }: LockHolder): boolean {
  if (host !== hostname()) return true;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  return (startTimeOf(pid) ?? started) === started;
}

function generationsIn(folder: string): number[] {
  return readdirSync(folder).flatMap((name) => /^lock\.(\d+)$/.exec(name)?.slice(1).map(Number) ?? []);
}

function readHolder(file: string): LockHolder | undefined {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch (error) {
    if (error instanceof SyntaxError || (error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/**
 * Two PGlite processes on one folder silently lose rows. The folder belongs to the live owner of the
 * highest-numbered lock file. Taking over creates the next number, which only one contender can do,
 * so a killed holder is replaced at once and without the timeouts that lock libraries need.
 */
export class FolderLock {
  private constructor(
    readonly folder: string,
    private readonly file: string,
    private readonly holder: LockHolder,
  ) {}

  static acquire(folder: string): FolderLock {
    try {
      mkdirSync(folder, { recursive: true });
      for (;;) {
        const lock = FolderLock.contend(folder);
        if (lock) return lock;
      }
    } catch (error) {
      if (error instanceof FolderBusyError) throw error;
      throw new InputError(
        `--data: cannot use ${folder} as a data folder (${messageOf(error)}). Choose a folder you can write to.`,
      );
    }
  }

  static holderOf(folder: string): LockHolder | undefined {
    const holder = readHolder(join(folder, `lock.${Math.max(0, ...generationsIn(folder))}`));
    return holder && isAlive(holder) ? holder : undefined;
  }

  private static contend(folder: string): FolderLock | undefined {
    const fileOf = (generation: number): string => join(folder, `lock.${generation}`);
    const folderInode = String(statSync(folder, { bigint: true }).ino);
    const latest = Math.max(0, ...generationsIn(folder));
    const previous = readHolder(fileOf(latest));
    if (previous?.folderInode === folderInode && isAlive(previous)) throw new FolderBusyError(previous, fileOf(latest));

    const holder: LockHolder = {
      version: 1,
      pid: process.pid,
      host: hostname(),
      started: startTimeOf(process.pid),
      folderInode,
    };
    const lock = new FolderLock(folder, fileOf(latest + 1), holder);
    try {
      lock.publish(JSON.stringify(holder), linkSync);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') return undefined;
      throw error;
    }
    const generations = generationsIn(folder);
    if (Math.max(...generations) > latest + 1) return undefined;
    for (const generation of generations) if (generation <= latest) rmSync(fileOf(generation), { force: true });
    return lock;
  }

  /** Only this user can read the file, and so the token. */
  advertise(endpoint: LockHolder['endpoint']): void {
    this.publish(JSON.stringify({ ...this.holder, endpoint }), renameSync);
  }

  /** The file stays, empty, so that the numbers only ever go up. */
  release(): void {
    this.publish('', renameSync);
  }

  /** The file appears whole or not at all. */
  private publish(contents: string, place: (from: string, to: string) => void): void {
    const draft = join(this.folder, `draft.${randomUUID()}`);
    writeFileSync(draft, contents, { mode: 0o600 });
    try {
      place(draft, this.file);
    } finally {
      rmSync(draft, { force: true });
    }
  }
}
