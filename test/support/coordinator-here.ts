import { openPostgres } from '../../db/postgres.ts';
import { serveGrpc } from '../../services/api/grpc/server.ts';
import { serveDashboard } from '../../services/api/http/dashboard.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { NatsQueue } from '../../services/queue/nats/nats-queue.ts';

/** What `serve` puts together, in this process, for a test that sends it no signal. Its log is in `stderr`. */
export async function startCoordinatorHere({ databaseUrl, natsUrl, port, ackSeconds }) {
  const here = { stderr: '' };
  const write = (details, msg) => {
    here.stderr += `${JSON.stringify({ ...details, msg })}\n`;
  };
  const log = { info: write, warn: write, error: write };
  const database = await openPostgres(databaseUrl, log, () => {});
  const queue = await NatsQueue.connect({ natsUrl, natsNamespace: 'ritzscape', ackSeconds }, log);
  const coordinator = await Coordinator.start(database, queue, { log, resumesAll: true });
  const grpc = await serveGrpc(coordinator, { host: '127.0.0.1', port }, log);
  const http = await serveDashboard(coordinator, { host: '127.0.0.1', port: 0 }, log);
  const stop = async () => {
    for (const part of [http, grpc, coordinator]) await part.close();
  };
  return Object.assign(here, { grpc: grpc.address, http: http.url, stop });
}
