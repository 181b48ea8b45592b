import type { Msg } from '@nats-io/nats-core';
import type { Log } from '../../model/log.ts';
import { packageVersion } from '../../model/package.ts';
import { PROTOCOL_VERSION } from '../../model/trail.ts';
import type { Worker } from '../../model/worker.ts';
import { slotsOf } from '../../worker/capacity.ts';
import type { Demand } from '../queue.ts';
import { HEARTBEAT_MS, type Heartbeat, type HeartbeatReply, heartbeatSchema } from './bus.ts';

const SILENCE_MS = 8 * HEARTBEAT_MS;

/** The workers that have been heard from lately. */
export class Roster {
  private readonly heard = new Map<string, Heartbeat & { at: number }>();

  /** For each bundle, the workers whose last heartbeat named it, silent or not. */
  private readonly holders = new Map<string, Set<string>>();

  constructor(
    private readonly isWanted: (jobName: string) => boolean,
    private readonly demands: () => Demand[],
    private readonly onChange: () => void,
    private readonly log: Log,
  ) {}

  answer(message: Msg): void {
    const reply: HeartbeatReply = { protocol: PROTOCOL_VERSION, stop: [], casualties: {}, demands: [] };
    let sent: Partial<Heartbeat> | undefined;
    try {
      sent = message.json();
    } catch {}
    const heartbeat = heartbeatSchema.safeParse(sent).data;
    if (heartbeat) {
      this.note(heartbeat);
      reply.stop = heartbeat.jobs.filter((name) => !this.isWanted(name));
      reply.casualties = Object.fromEntries(
        heartbeat.jobs.map((name) => [name, (this.holders.get(name)?.size ?? 1) - 1]),
      );
      reply.demands = this.demands();
    } else {
      reply.refusal =
        `The coordinator is Ritzscape ${packageVersion} with protocol ${PROTOCOL_VERSION}, and cannot use this worker ` +
        `(protocol ${Number(sent?.protocol)}). Install the same version on both.`;
      if (sent?.protocol !== undefined)
        this.log.warn({ protocol: Number(sent.protocol) }, 'refused an incompatible worker');
    }
    try {
      message.respond(JSON.stringify(reply));
    } catch {
      // The connection has closed. The library would print the error, among lines of JSON.
    }
  }

  workers(): Worker[] {
    return [...this.heard.values()].map(({ worker }) => worker);
  }

  heldJobs(): Set<string> {
    return new Set([...this.heard.values()].flatMap(({ jobs }) => jobs));
  }

  slotsFor({ campaignId, peakBytes }: Demand): number[] {
    return [...this.heard.values()]
      .filter(({ worker }) => !worker.draining && !worker.unfit.some((each) => each.campaignId === campaignId))
      .map(({ worker, batching }) =>
        Math.min(batching ? slotsOf(batching, campaignId) : worker.slots, Math.floor(worker.memoryBytes / peakBytes)),
      )
      .filter((slots) => slots > 0);
  }

  dropSilent(): void {
    for (const name of this.holders.keys()) if (!this.isWanted(name)) this.holders.delete(name);
    for (const [id, { worker, at }] of this.heard) {
      if (performance.now() - at < SILENCE_MS) continue;
      this.heard.delete(id);
      this.log.warn({ worker: id, host: worker.host }, 'worker went silent');
      this.onChange();
    }
  }

  private note(heartbeat: Heartbeat): void {
    const { worker } = heartbeat;
    const { id, host, engine, slots, draining } = worker;
    const { worker: known, batching } = this.heard.get(id) ?? {};
    for (const name of this.heard.get(id)?.jobs ?? this.holders.keys()) this.holders.get(name)?.delete(id);
    for (const name of heartbeat.jobs.filter(this.isWanted))
      this.holders.set(name, (this.holders.get(name) ?? new Set()).add(id));
    if (draining && worker.running.length === 0) {
      if (this.heard.delete(id)) this.log.info({ worker: id, host }, 'worker left');
    } else {
      this.heard.set(id, { ...heartbeat, at: performance.now() });
      if (!known) this.log.info({ worker: id, host, engine, slots }, 'worker joined');
    }
    const hasNewBatches = Object.keys(heartbeat.batching?.slots ?? {}).some((each) => !batching?.slots[each]);
    if (known?.draining !== draining || known.unfit.length !== worker.unfit.length || hasNewBatches) this.onChange();
  }
}
