import type { AddressInfo } from 'node:net';
import Fastify, { type FastifyError, type FastifyInstance } from 'fastify';
import type { Registry } from 'prom-client';
import {
  AccessError,
  ConflictError,
  InputError,
  messageOf,
  NotFoundError,
  UnavailableError,
} from '../../model/errors.ts';
import type { Log } from '../../model/log.ts';
import { hostAndPort, type Listener } from '../access.ts';
import { publicError } from '../public-error.ts';
import { guard } from './guard.ts';

/** Subclasses come before their parents. */
const STATUS_CODES = [
  [NotFoundError, 404],
  [ConflictError, 409],
  [InputError, 400],
  [AccessError, 401],
  [UnavailableError, 503],
] as const;

export interface HttpService {
  isReady(): boolean | Promise<boolean>;
  /** Why the process should be restarted, if it should. */
  whyStuck?(): string | undefined;
  metrics: Registry;
  addRoutes?(app: FastifyInstance): Promise<void>;
}

export interface HttpServer {
  url: string;
  close(): Promise<void>;
}

/** Health, readiness and Prometheus metrics, and any routes that the service adds behind the same token. */
export async function serveHttp(service: HttpService, listener: Listener, log: Log): Promise<HttpServer> {
  const { host, port, tls } = listener;
  const app = Fastify({
    https: tls ?? null,
    bodyLimit: 1024,
    forceCloseConnections: true,
    requestTimeout: 30_000,
    // Drops a client that has stopped reading. It must outlast the slowest answer, which is silent too.
    connectionTimeout: 600_000,
  }) as unknown as FastifyInstance;

  guard(app, listener);
  app.setErrorHandler((error: FastifyError, _, reply) => {
    const isFastifys = error.statusCode !== undefined && error.statusCode < 500;
    const shown = isFastifys ? error : publicError(error, log);
    const status = STATUS_CODES.find(([Type]) => shown instanceof Type)?.[1] ?? error.statusCode ?? 500;
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    return reply.status(status).send({ error: { message: shown.message } });
  });
  app.get('/healthz', async (_, reply) => {
    const reason = service.whyStuck?.();
    if (!reason) return { status: 'ok' };
    log.error({ reason }, 'failing the health check');
    return reply.status(503).send({ status: 'stuck', reason });
  });
  app.get('/readyz', async (_, reply) =>
    (await service.isReady()) ? { status: 'ready' } : reply.status(503).send({ status: 'waiting' }),
  );
  app.get('/metrics', async (_, reply) =>
    reply.type(service.metrics.contentType).send(await service.metrics.metrics()),
  );
  await service.addRoutes?.(app);

  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    throw new UnavailableError(
      `Cannot serve HTTP on ${hostAndPort(host, port)}: ${messageOf(error)}. Choose another --http-port.`,
    );
  }
  return {
    url: `${tls ? 'https' : 'http'}://${hostAndPort(host, (app.server.address() as AddressInfo).port)}`,
    close: (): Promise<void> => app.close(),
  };
}
