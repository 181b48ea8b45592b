import { createHash, randomBytes } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { JetStreamManager } from '@nats-io/jetstream';
import { type ObjectInfo, type ObjectStore, Objm, setSha256Backend } from '@nats-io/obj';
import { MAX_GRID_POINTS } from '../../model/choices.ts';
import { bytesIn, PacketError, slicesOf } from '../../wire/packet.ts';
import type { Link } from './connect.ts';
import { unlessMissing } from './failures.ts';
import { addReplicated, raiseReplicas } from './replicas.ts';

/** The largest field with room to spare for a network. */
export const MAX_OBJECT_BYTES: number = 16 * MAX_GRID_POINTS;
const CHUNK_BYTES = 512 * 1024;
/** Chunks with no object are left alone this long after the last arrived, since an upload may be going on. */
const UPLOAD_PATIENCE_MS = 10_000;

// The library's default hashes in JavaScript, which would hold the event loop for seconds over a large field.
setSha256Backend('native');

/** Large payloads in NATS's object store. Each is named after its job, and is deleted without a tombstone. */
export class Objects {
  readonly stream: string;
  /** At the last survey. */
  wasEmpty = false;
  private store?: ObjectStore;
  private strays = new Map<string, { chunks: number; since: number }>();

  constructor(
    private readonly link: Link,
    private readonly manager: JetStreamManager,
    private readonly bucket: string,
  ) {
    this.stream = `OBJ_${bucket}`;
  }

  async create(): Promise<ObjectStore> {
    const { connection, unlessCut } = this.link;
    const stream = await unlessCut(this.manager.streams.info(this.stream)).catch(unlessMissing('StreamNotFound'));
    if (stream) await raiseReplicas(this.manager, stream);
    if (stream && this.store) return this.store;
    this.store = await unlessCut(addReplicated((replicas) => new Objm(connection).create(this.bucket, { replicas })));
    return this.store;
  }

  /** The parts lie end to end. They go a chunk at a time, and are never joined. */
  async put(jobName: string, ...parts: Uint8Array[]): Promise<string> {
    const name = `${jobName}.${randomBytes(4).toString('hex')}`;
    const slices = slicesOf(parts, CHUNK_BYTES);
    const source = new ReadableStream<Uint8Array>({
      async pull(controller): Promise<void> {
        const { done, value } = slices.next();
        if (done) return controller.close();
        // The library need not wait for the server between chunks.
        if (value.length === CHUNK_BYTES) await setImmediate();
        controller.enqueue(value);
      },
    });
    await this.link.unlessCut(
      (await this.open()).put({ name, options: { max_chunk_size: CHUNK_BYTES } }, source, {
        timeout: 10_000 + bytesIn(parts) / 5000,
      }),
    );
    return name;
  }

  /**
   * Gives `take` each chunk, and throws if they were not the object. It asks for them one by one, since the library's
   * own reader waits for ever if the object goes away under it.
   */
  async get(name: string, take?: (chunk: Uint8Array) => void): Promise<void> {
    const info = await this.info(name);
    if (!info || info.deleted) throw new PacketError('Its object is gone.');
    if (!(info.size <= MAX_OBJECT_BYTES))
      throw new PacketError(`Its object is over the limit of ${MAX_OBJECT_BYTES} bytes.`);
    const hash = createHash('sha256');
    for (let size = 0, seq = 1; size < info.size; ) {
      const request = { seq, next_by_subj: this.chunkSubject(info) };
      // A direct read gives the bytes as they are, not in base64.
      const chunk = await this.link.unlessCut(this.manager.direct.getMessage(this.stream, request));
      if (!chunk) throw new PacketError('Its object is cut short.');
      hash.update(chunk.data);
      take?.(chunk.data);
      size += chunk.data.length;
      seq = chunk.seq + 1;
    }
    if (!String(info.digest).startsWith(`SHA-256=${hash.digest('base64url')}`))
      throw new PacketError('Its object is damaged.');
  }

  async remove(name: string): Promise<void> {
    const info = await this.info(name);
    if (!info) return;
    const encoded = Buffer.from(name).toString('base64').replaceAll('+', '-').replaceAll('/', '_');
    await this.purge(this.chunkSubject(info));
    await this.purge(`$O.${this.bucket}.M.${encoded}`);
  }

  /** Reads what is stored now. The function it returns deletes all of that which no live job has a use for. */
  async survey(): Promise<(isLive: (jobName: string) => boolean) => Promise<void>> {
    const { state } = await this.manager.streams.info(this.stream, { subjects_filter: '>' });
    const stored = new Map(Object.entries(state.subjects ?? {}));
    this.wasEmpty = stored.size === 0;
    return async (isLive: (jobName: string) => boolean): Promise<void> => {
      for (const subject of [...stored.keys()].filter((each) => each.startsWith(`$O.${this.bucket}.M.`))) {
        const name = Buffer.from(subject.slice(subject.lastIndexOf('.') + 1), 'base64url').toString();
        const info = await this.info(name).catch(() => null);
        const isKept = isLive(name.slice(0, name.lastIndexOf('.')));
        if (info) stored.delete(this.chunkSubject(info));
        stored.delete(subject);
        if (isKept) continue;
        if (info) await this.purge(this.chunkSubject(info));
        await this.purge(subject);
      }
      await this.sweepStrays(stored);
    };
  }

  private async sweepStrays(stored: Map<string, number>): Promise<void> {
    const known = this.strays;
    this.strays = new Map();
    for (const [subject, chunks] of stored) {
      const before = known.get(subject);
      const since = before?.chunks === chunks ? before.since : Date.now();
      if (Date.now() - since > UPLOAD_PATIENCE_MS) await this.purge(subject);
      else this.strays.set(subject, { chunks, since });
    }
  }

  private async open(): Promise<ObjectStore> {
    return this.store ?? this.create();
  }

  private async info(name: string): Promise<ObjectInfo | null> {
    return this.link.unlessCut((await this.open()).info(name));
  }

  private chunkSubject({ nuid }: ObjectInfo): string {
    // A wildcard here would take other objects' chunks with it.
    return `$O.${this.bucket}.C.${String(nuid).replace(/\W/g, '_')}`;
  }

  private async purge(filter: string): Promise<void> {
    await this.manager.streams.purge(this.stream, { filter });
  }
}
