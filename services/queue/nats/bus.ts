import { type JetStreamManager, jetstreamManager } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/nats-core';
import { z } from 'zod';
import { MAX_SLOTS } from '../../model/choices.ts';
import { messageOf, UnavailableError } from '../../model/errors.ts';
import type { Log } from '../../model/log.ts';
import { type Bundle, bundleSchema, PROTOCOL_VERSION, type Report, reportSchema } from '../../model/trail.ts';
import { workerSchema } from '../../model/worker.ts';
import type { Demand } from '../queue.ts';
import { Channel } from './channel.ts';
import { connectNats, type NatsOptions } from './connect.ts';
import { isNatsOutage, NatsOutageError } from './failures.ts';
import { Objects } from './objects.ts';

export const HEARTBEAT_MS = 1000;
/** While there is no campaign, a worker with no news sends only one heartbeat in so many. */
export const IDLE_BEATS = 3;

const { slots } = workerSchema.shape;

/** Plain JSON, and `protocol` and `refusal` never change, so that any two versions can tell each other no. */
export const heartbeatSchema = z.strictObject({
  protocol: z.literal(PROTOCOL_VERSION),
  worker: workerSchema,
  /** Names of the bundles it holds. */
  jobs: z.array(z.string().max(100)).max(MAX_SLOTS),
  batching: z.strictObject({ threads: slots, slots: z.record(z.string().max(100), slots) }).optional(),
});

export type Heartbeat = z.infer<typeof heartbeatSchema>;

export interface HeartbeatReply {
  protocol: number;
  refusal?: string;
  /** Those of the jobs that nobody wants any more. */
  stop: string[];
  /** For each of them, how many other workers were last heard of with it in hand. */
  casualties: Record<string, number>;
  demands: Demand[];
}

/** Everything that one coordinator and its workers share on NATS. */
export interface Bus {
  connection: NatsConnection;
  manager: JetStreamManager;
  jobs: Channel<Bundle>;
  results: Channel<Report>;
  objects: Objects;
  heartbeatSubject: string;
  /** Any message here asks every worker for a heartbeat now. */
  rollCallSubject: string;
  statesSubject: string;
}

export async function openBus(options: NatsOptions, log: Log): Promise<Bus> {
  const { natsNamespace: namespace } = options;
  const link = await connectNats(options, log);
  const { connection } = link;
  const manager = await jetstreamManager(connection).catch(async (error) => {
    await connection.close();
    if (isNatsOutage(error))
      throw new NatsOutageError(`JetStream does not answer: ${messageOf(error)}. Its cluster may have no leader yet.`);
    throw new UnavailableError('This NATS server has no JetStream for this account. Start it with "nats-server -js".');
  });
  const objects = new Objects(link, manager, `${namespace}_fields`);
  return {
    connection,
    manager,
    objects,
    jobs: new Channel(connection, manager, objects, `${namespace}.jobs`, bundleSchema),
    results: new Channel(connection, manager, objects, `${namespace}.results`, reportSchema),
    heartbeatSubject: `${namespace}.heartbeat`,
    rollCallSubject: `${namespace}.rollcall`,
    statesSubject: `${namespace}.states`,
  };
}

/** Adds whatever is missing of the streams and their consumers. */
export async function createStreams({ objects, results, jobs }: Bus, ackSeconds: number): Promise<void> {
  await objects.create();
  await results.create(ackSeconds);
  await jobs.create(ackSeconds);
}

export function hasCoordinator({ connection, heartbeatSubject }: Bus): Promise<boolean> {
  return connection.request(heartbeatSubject, '{}', { timeout: 2000 }).then(
    () => true,
    () => false,
  );
}
