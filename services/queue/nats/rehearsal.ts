import { randomBytes } from 'node:crypto';
import { messageOf } from '../../model/errors.ts';
import { SILENT_LOG } from '../../model/log.ts';
import type { Report } from '../../model/trail.ts';
import { createStreams, openBus } from './bus.ts';
import type { NatsOptions } from './connect.ts';
import { explained } from './failures.ts';

const ACK_SECONDS = 15;
const REPORT: Report = {
  key: { campaignId: 'c-0', runIndex: 0, step: 0 },
  count: 1,
  workerId: 'w-0',
  trails: [],
  crashes: [],
};

/**
 * Does what a coordinator and a worker will: makes the streams, and carries a message and an object through them.
 * It uses a namespace of its own, and removes it, so that a campaign in progress is not touched.
 */
export async function rehearse(options: NatsOptions): Promise<void> {
  const natsNamespace = `${options.natsNamespace.slice(0, 48)}-doctor-${randomBytes(4).toString('hex')}`;
  const bus = await openBus({ ...options, natsNamespace }, SILENT_LOG);
  const { connection, manager, jobs, results, objects } = bus;
  try {
    await createStreams(bus, ACK_SECONDS);
    await objects.get(await objects.put('trial', randomBytes(1024)));
    await results.publish(REPORT);
    const delivery = await results.pull();
    if (!delivery) throw new Error('a message was stored, but not delivered');
    await results.read(delivery);
    await results.finish(delivery);
  } catch (error) {
    const remedy = "Check the account's JetStream limits and permissions, and the server's log.";
    throw explained(
      error,
      `A trial of the streams, in the namespace ${natsNamespace}, failed: ${messageOf(error)}. ${remedy}`,
    );
  } finally {
    await Promise.allSettled([jobs, results, objects].map(({ stream }) => manager.streams.delete(stream)));
    await connection.close();
  }
}
