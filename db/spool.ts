import { randomBytes } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UnavailableError } from '../services/model/errors.ts';

const READ_BYTES = 2 ** 18;

function blameFolder(error: NodeJS.ErrnoException): never {
  throw new UnavailableError(
    `The coordinator cannot keep the archive in ${tmpdir()} (${error.code}). Set its TMPDIR to a folder with room for it.`,
  );
}

/** A temporary file between a transaction and a client, so that neither waits for the other. */
export class Spool {
  private readonly changes = new EventEmitter();
  private length = 0;
  private ending?: { error?: unknown };

  private constructor(private readonly file: FileHandle) {}

  /** The file loses its name at once, so that not even a kill leaves it behind. */
  static async open(): Promise<Spool> {
    const path = join(tmpdir(), `ritzscape-${randomBytes(8).toString('hex')}.spool`);
    const file = await open(path, 'wx+', 0o600).catch(blameFolder);
    await unlink(path).catch((error) => file.close().then(() => blameFolder(error)));
    return new Spool(file);
  }

  /** It fails once the spool is closed. */
  async append(source: AsyncIterable<Uint8Array>): Promise<void> {
    for await (const bytes of source) {
      await this.file.appendFile(bytes).catch(blameFolder);
      this.length += bytes.length;
      this.changes.emit('change');
    }
  }

  /** Nothing more will be appended. The reader throws `error`, if one is given. */
  end(error?: unknown): void {
    this.ending = { error };
    this.changes.emit('change');
  }

  /** Follows the file as it grows. */
  async *read(): AsyncGenerator<Uint8Array> {
    for (let position = 0; ; ) {
      if (this.ending?.error) throw this.ending.error;
      if (position < this.length) {
        const buffer = Buffer.allocUnsafe(Math.min(READ_BYTES, this.length - position));
        const { bytesRead } = await this.file.read({ buffer, position }).catch(blameFolder);
        position += bytesRead;
        yield buffer.subarray(0, bytesRead);
      } else if (this.ending) return;
      else await once(this.changes, 'change');
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
