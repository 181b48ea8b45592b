import { renameSync } from 'node:fs';
import { NodeFS } from '@electric-sql/pglite/nodefs';
import { flush, flushDirectory, flushName, flushTree } from './flush.ts';

/** Emscripten's number for EIO. */
const IO_ERROR = 29;

interface OpenFile {
  nfd: number;
  node: { parent: object };
}

/** The parts of Emscripten's file layer that PGlite's types leave out. */
interface FileLayer {
  NODEFS: { stream_ops: { fsync?: (file: OpenFile) => number }; realPath(node: object): string };
  FS: { lookupPath(path: string): { node: { mount: { opts: { root: string } } } } };
  ENV: { PGDATA: string };
}

/** A data directory on which Postgres's fsync reaches the disk. On PGlite's own, it does nothing. */
export class SyncedFolder extends NodeFS {
  private hasFailed = false;
  private readonly named = new WeakSet<object>();

  protected get layer(): FileLayer {
    return this.pg?.Module as unknown as FileLayer;
  }

  /** PGlite calls this once its code has loaded, just before Postgres starts. */
  override async initialSyncFs(): Promise<void> {
    this.layer.NODEFS.stream_ops.fsync = ({ nfd, node }: OpenFile): number => {
      try {
        flush(nfd);
        // Postgres trusts that syncing a table's new file saves its name too, which not every file system does.
        if (!this.named.has(node)) flushDirectory(this.layer.NODEFS.realPath(node.parent));
        this.named.add(node);
      } catch {
        // The system may have dropped the bytes, so a later success must not let a checkpoint discard their log.
        this.hasFailed = true;
      }
      return this.hasFailed ? IO_ERROR : 0;
    };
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
