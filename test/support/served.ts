import { afterAll } from 'vitest';
import { serveGrpc } from '../../services/api/grpc/server.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { RitzscapeClient } from '../../services/index.ts';
import { SILENT_LOG } from '../../services/model/log.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase } from './catalog.ts';

/** A coordinator in this process, with its gRPC server and a client. They close after the file's last test. */
export async function serveEmptyCatalog(threads) {
  const [database, queue] = [await emptyDatabase(), new LocalQueue(threads)];
  const coordinator = await Coordinator.start(database, queue);
  const server = await serveGrpc(coordinator, { host: '127.0.0.1', port: 0 }, SILENT_LOG);
  const client = new RitzscapeClient({ address: server.address });
  afterAll(async () => {
    client.close();
    await server.close();
    await coordinator.close();
  });
  return { database, queue, coordinator, server, client };
}
