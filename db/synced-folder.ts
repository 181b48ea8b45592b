import { renameSync } from 'node:fs';
import type { PGlite } from '@electric-sql/pglite';
import { NodeFS } from '@electric-sql/pglite/nodefs';
import { messageOf, UnavailableError } from '../services/model/errors.ts';
import { flush, flushDirectory, flushName, flushTree } from './flush.ts';

/** Emscripten's number for EIO. */
const IO_ERROR = 29;

interface FileNode {
  parent: FileNode;
}

interface OpenFile {
  /** The system's descriptor. */
  nfd: number;
  node: FileNode;
}

/** The parts of Emscripten's file layer that PGlite's types leave out. */
interface FileLayer {
  NODEFS: {
    node_ops: { mknod(parent: FileNode, ...rest: unknown[]): FileNode };
    stream_ops: { fsync?: (file: OpenFile) => number };
    realPath(node: FileNode): string;
  };
  FS: { lookupPath(path: string): { node: { mount: { opts: { root: string } } } } };
  ENV: { PGDATA: string };
  onAbort?: () => void;
}

/** A data directory on which Postgres's fsync reaches the disk. On PGlite's own, it does nothing. */
export class SyncedFolder extends NodeFS {
  /** Why Postgres can go no further. */
  private failure?: string;
  /** Directories that have gained a file since their last sync. */
  private readonly grown = new WeakSet<FileNode>();

  protected get layer(): FileLayer {
    return this.pg?.Module as unknown as FileLayer;
  }

  /** PGlite calls this once its code has loaded, just before Postgres starts. */
  override async initialSyncFs(): Promise<void> {
    const { node_ops: onNodes, stream_ops: onFiles } = this.layer.NODEFS;
    const { mknod } = onNodes;
    onNodes.mknod = (parent: FileNode, ...rest: unknown[]): FileNode => {
      this.grown.add(parent);
      return mknod(parent, ...rest);
    };
    onFiles.fsync = (file: OpenFile): number => this.sync(file);
    this.stopAtFailure(this.pg as PGlite);
  }

  /** PGlite carries on after Postgres panics, as on a full disk: the commit seems to succeed, and the next query hangs. */
  private stopAtFailure(client: PGlite): void {
    this.layer.onAbort = (): void => {
      this.failure ??= 'Postgres could not go on';
    };
    const check = (): void => {
      if (this.failure === undefined) return;
      throw new UnavailableError(
        `The catalog cannot be saved (${this.failure}). Check that its disk works and has room, then start again.`,
      );
    };
    const execute = client.execProtocolRawSync.bind(client);
    client.execProtocolRawSync = (message: Uint8Array): ReturnType<typeof execute> => {
      check();
      try {
        return execute(message);
      } finally {
        check();
      }
    };
  }

  private sync({ nfd, node }: OpenFile): number {
    try {
      flush(nfd);
      // Postgres trusts that syncing a table's new file saves its name too, which not every file system does.
      if (this.grown.delete(node.parent)) flushDirectory(this.layer.NODEFS.realPath(node.parent));
    } catch (error) {
      // The system may have dropped the bytes, so a later success must not let a checkpoint discard their log.
      this.failure ??= messageOf(error);
    }
    return this.failure === undefined ? 0 : IO_ERROR;
  }
}

/** A new data directory. It goes to the disk while Postgres starts, and only then takes its real name. */
export class DraftFolder extends SyncedFolder {
  private flushed?: Promise<void>;

  override async initialSyncFs(): Promise<void> {
    await super.initialSyncFs();
    // No sooner, or loading PGlite would queue behind it.
    this.flushed = flushTree(this.rootDir);
    this.flushed.catch(() => undefined);
  }

  async publishAs(directory: string): Promise<void> {
    await this.flushed;
    renameSync(this.rootDir, directory);
    const { FS, ENV } = this.layer;
    FS.lookupPath(ENV.PGDATA).node.mount.opts.root = directory;
    flushName(directory);
  }
}
