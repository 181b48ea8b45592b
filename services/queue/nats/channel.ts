import { setTimeout as sleep } from 'node:timers/promises';
import {
  AckPolicy,
  type Consumer,
  type ConsumerInfo,
  DiscardPolicy,
  JetStreamApiError,
  type JetStreamManager,
  type JsMsg,
  RetentionPolicy,
} from '@nats-io/jetstream';
import { headers, type NatsConnection, nanos } from '@nats-io/nats-core';
import type { z } from 'zod';
import { validate } from '../../input/validate.ts';
import { spanName } from '../../model/run-names.ts';
import { PROTOCOL_VERSION, type Span } from '../../model/trail.ts';
import { bytesIn, PacketError, PacketReader, packetParts } from '../../wire/packet.ts';
import { unlessMissing } from './failures.ts';
import { MAX_OBJECT_BYTES, type Objects } from './objects.ts';
import { addReplicated, raiseReplicas } from './replicas.ts';

const PROTOCOL_HEADER = 'Ritzscape-Protocol';
const OBJECT_HEADER = 'Ritzscape-Object';
const CONSUMER = 'ritzscape';
const MAX_INLINE_BYTES = 512 * 1024;
const PULL_MS = 3000;

/** A work-queue stream of bundles or of reports. It holds at most one message for each bundle, under its name. */
export class Channel<Message extends Span> {
  readonly stream: string;
  private consumer?: Consumer;
  private ackMs = 1000;

  constructor(
    private readonly connection: NatsConnection,
    private readonly manager: JetStreamManager,
    private readonly objects: Objects,
    private readonly prefix: string,
    private readonly schema: z.ZodType<Message>,
  ) {
    this.stream = prefix.replace('.', '_');
  }

  /** Adds only what is missing: newer servers refuse to add a consumer again with other settings. */
  async create(ackSeconds: number): Promise<void> {
    const { streams, consumers } = this.manager;
    const stream = await streams.info(this.stream).catch(unlessMissing('StreamNotFound'));
    if (!stream) {
      await addReplicated((num_replicas) =>
        streams.add({
          num_replicas,
          name: this.stream,
          subjects: [`${this.prefix}.>`],
          retention: RetentionPolicy.Workqueue,
          max_msgs_per_subject: 1,
          discard: DiscardPolicy.New,
          discard_new_per_subject: true,
        }),
      );
    } else if (await raiseReplicas(this.manager, stream)) {
      // In 2.9 a consumer gains replicas with its stream, but they do not learn what it delivers.
      await consumers.delete(this.stream, CONSUMER).catch(unlessMissing('ConsumerNotFound'));
    }
    const ack_wait = nanos(1000 * ackSeconds);
    const existing = await consumers.info(this.stream, CONSUMER).catch(unlessMissing('ConsumerNotFound'));
    if (!existing) {
      await consumers.add(this.stream, {
        durable_name: CONSUMER,
        ack_policy: AckPolicy.Explicit,
        ack_wait,
        max_ack_pending: -1,
        max_waiting: 65_536,
      });
    } else if (existing.config.ack_wait !== ack_wait) {
      await consumers.update(this.stream, CONSUMER, { ack_wait });
    }
  }

  /** Forgets what was delivered, so that every message in the stream is delivered again. */
  async resetConsumer(ackSeconds: number): Promise<void> {
    await this.manager.consumers.delete(this.stream, CONSUMER).catch(unlessMissing('ConsumerNotFound'));
    await this.create(ackSeconds);
  }

  consumerInfo(): Promise<ConsumerInfo> {
    return this.manager.consumers.info(this.stream, CONSUMER);
  }

  /** Infinity if the message has gone. */
  async sequenceOf(name: string): Promise<number> {
    const request = { last_by_subj: `${this.prefix}.${name}` };
    const message = await this.manager.streams.getMessage(this.stream, request);
    return message?.seq ?? Number.POSITIVE_INFINITY;
  }

  /** Does nothing if the stream already holds a message for this job. */
  async publish(message: Message): Promise<void> {
    const name = spanName(message);
    const parts = packetParts(message);
    if (bytesIn(parts) > MAX_OBJECT_BYTES) throw new PacketError(`It is over the limit of ${MAX_OBJECT_BYTES} bytes.`);
    const isInline = bytesIn(parts) <= Math.min(MAX_INLINE_BYTES, (this.connection.info?.max_payload ?? 0) - 1024);
    const header = headers();
    header.set(PROTOCOL_HEADER, String(PROTOCOL_VERSION));
    if (!isInline) header.set(OBJECT_HEADER, await this.objects.put(name, ...parts));
    try {
      await this.manager
        .jetstream()
        .publish(`${this.prefix}.${name}`, isInline ? Buffer.concat(parts) : undefined, { headers: header });
    } catch (error) {
      if (!(error instanceof JetStreamApiError && /maximum messages per subject/.test(error.message))) throw error;
    }
  }

  /** Asks for exactly one message, so that none waits here while its deadline runs. Never throws. */
  async pull(): Promise<JsMsg | undefined> {
    const started = performance.now();
    try {
      if (!this.consumer) {
        this.consumer = await this.manager.jetstream().consumers.get(this.stream, CONSUMER);
        this.ackMs = ((await this.consumer.info(true)).config.ack_wait ?? 0) / 1e6;
      }
      const delivery = await this.consumer.next({ expires: PULL_MS });
      if (delivery) return delivery;
    } catch {
      // NATS is down or was wiped. The coordinator reports that and repairs it.
    }
    this.consumer = undefined;
    if (performance.now() - started < PULL_MS / 2) await sleep(250);
    return undefined;
  }

  /** Keeps the delivery from timing out while `work` goes on. */
  async holding<Result>(delivery: JsMsg, work: () => Promise<Result>): Promise<Result> {
    const timer = setInterval(() => this.connection.isClosed() || delivery.working(), Math.min(2000, this.ackMs / 4));
    try {
      return await work();
    } finally {
      clearInterval(timer);
    }
  }

  nameOf(delivery: JsMsg): string {
    return delivery.subject.slice(this.prefix.length + 1);
  }

  /** Throws an InputError for a message that can never be read. */
  async read(delivery: JsMsg): Promise<Message> {
    if (delivery.headers?.get(PROTOCOL_HEADER) !== String(PROTOCOL_VERSION)) {
      throw new PacketError(`It is not of protocol ${PROTOCOL_VERSION}.`);
    }
    const object = this.objectOf(delivery);
    const packet = new PacketReader(object ? MAX_OBJECT_BYTES : delivery.data.length);
    if (object) await this.objects.get(object, (chunk) => packet.add(chunk));
    else packet.add(delivery.data);
    const message = validate(this.schema, packet.value(), 'It');
    if (spanName(message) !== this.nameOf(delivery))
      throw new PacketError('It names another job than its subject does.');
    return message;
  }

  /** Removes the message and its object. Whatever a failure here leaves, the coordinator's sweep finds. */
  async finish(delivery: JsMsg): Promise<void> {
    const object = this.objectOf(delivery);
    try {
      await delivery.ackAck();
      if (object) await this.objects.remove(object);
    } catch {}
  }

  async names(): Promise<string[]> {
    const { state } = await this.manager.streams.info(this.stream, { subjects_filter: '>' });
    return Object.keys(state.subjects ?? {}).map((subject) => subject.slice(this.prefix.length + 1));
  }

  /** By sequence, since a purge by subject can make NATS 2.9 skip other messages that wait. */
  async remove(name: string): Promise<void> {
    const sequence = await this.sequenceOf(name);
    // It may have been acknowledged meanwhile, and the next sweep shows if it is still there.
    if (Number.isFinite(sequence))
      await this.manager.streams.deleteMessage(this.stream, sequence, false).catch(() => false);
  }

  private objectOf(delivery: JsMsg): string | undefined {
    const name = delivery.headers?.get(OBJECT_HEADER);
    return name?.startsWith(`${this.nameOf(delivery)}.`) ? name : undefined;
  }
}
