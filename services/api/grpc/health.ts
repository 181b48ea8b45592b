// The standard health service. The library's own must be told the status ahead, which would keep an idle server polling.
import { setTimeout as sleep } from 'node:timers/promises';
import * as grpc from '@grpc/grpc-js';
import { type ServingStatus, service } from 'grpc-health-check';
import { SERVICE_NAME } from './definition.ts';

const WATCH_INTERVAL_MS = 2000;
const NAMES = ['', SERVICE_NAME];

type Question = { service: string };
type Answer = { status: ServingStatus | 'SERVICE_UNKNOWN' };

/** `isReady` must not reject. */
export function serveHealth(server: grpc.Server, isReady: () => Promise<boolean>): void {
  const answer = async (): Promise<Answer> => ({ status: (await isReady()) ? 'SERVING' : 'NOT_SERVING' });
  server.addService(service, {
    async check({ request }: { request: Question }, reply: grpc.sendUnaryData<Answer>): Promise<void> {
      if (NAMES.includes(request.service)) reply(null, await answer());
      else reply({ code: grpc.status.NOT_FOUND, details: `Health status unknown for service ${request.service}` });
    },
    async list(_: unknown, reply: grpc.sendUnaryData<{ statuses: Record<string, Answer> }>): Promise<void> {
      const now = await answer();
      reply(null, { statuses: Object.fromEntries(NAMES.map((name) => [name, now])) });
    },
    async watch(call: grpc.ServerWritableStream<Question, Answer>): Promise<void> {
      if (!NAMES.includes(call.request.service)) return void call.write({ status: 'SERVICE_UNKNOWN' });
      for (let last: Answer | undefined; !call.cancelled; await sleep(WATCH_INTERVAL_MS, undefined, { ref: false })) {
        const now = await answer();
        if (now.status !== last?.status && !call.cancelled) call.write(now);
        last = now;
      }
    },
  });
}
