import { setTimeout as sleep } from 'node:timers/promises';
import { type ConsumerInfo, JetStreamApiError, type JetStreamManager, type StreamInfo } from '@nats-io/jetstream';

/** Enough to lose any one node. */
const MAX_REPLICAS = 3;
const ELECTION_MS = 15_000;
const POLL_MS = 250;

/** Only the server knows how many nodes can take a copy: those that it advertises to clients may be fewer or more. */
async function mostThatFit<Result>(least: number, attempt: (replicas: number) => Promise<Result>): Promise<Result> {
  for (let replicas = MAX_REPLICAS; ; replicas--) {
    try {
      return await attempt(replicas);
    } catch (error) {
      if (replicas <= least || !(error instanceof JetStreamApiError)) throw error;
    }
  }
}

async function isSettled({ streams, consumers }: JetStreamManager, stream: string): Promise<boolean> {
  const info = await streams.info(stream);
  const groups = [info, ...(await consumers.list(stream).next())];
  return (
    groups.length > info.state.consumer_count &&
    groups.every(({ cluster }) => cluster?.leader && cluster.replicas?.every(({ current }) => current))
  );
}

/** New replicas hold an election, during which requests go unanswered. */
async function awaitElections(manager: JetStreamManager, stream: string): Promise<void> {
  for (const deadline = performance.now() + ELECTION_MS; performance.now() < deadline; ) {
    await sleep(POLL_MS, undefined, { ref: false });
    if (await isSettled(manager, stream).catch(() => false)) return;
  }
}

export function hasAllReplicas({ cluster }: ConsumerInfo): boolean {
  return !cluster?.name || 1 + (cluster.replicas?.length ?? 0) >= MAX_REPLICAS;
}

/** Calls `add` with as many replicas as NATS will place just now. */
export function addReplicated<Result>(add: (replicas: number) => Promise<Result>): Promise<Result> {
  return mostThatFit(1, add);
}

/**
 * Adds replicas to a stream that an earlier release made, or that was made while a node was away, and says if it did.
 * It never takes any away, since a node that is down may be back in a moment.
 */
export async function raiseReplicas(manager: JetStreamManager, { config, cluster }: StreamInfo): Promise<boolean> {
  if (!cluster?.name || config.num_replicas >= MAX_REPLICAS) return false;
  const raise = (num_replicas: number): Promise<StreamInfo> => manager.streams.update(config.name, { num_replicas });
  // If it fails, the stream works as it is, and the next sweep tries again.
  const raised = await mostThatFit(config.num_replicas + 1, raise).catch(() => undefined);
  if (raised) await awaitElections(manager, config.name);
  return raised !== undefined;
}
