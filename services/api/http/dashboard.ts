import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import type { Coordinator } from '../../coordinator/coordinator.ts';
import { NotFoundError } from '../../model/errors.ts';
import type { Log } from '../../model/log.ts';
import { fullVersion, packageRoot } from '../../model/package.ts';
import type { Pulse, Reach } from '../../model/pulse.ts';
import type { Listener } from '../access.ts';
import { Audience } from './audience.ts';
import { addCatalogRoutes } from './catalog-routes.ts';
import { coordinatorMetrics } from './metrics.ts';
import { type HttpServer, serveHttp } from './server.ts';

const BUNDLE = join(packageRoot, 'dist/dashboard');
const PULSE_ROUTE = '/api/v1/pulse';

export type Dashboard = HttpServer & { audience: Audience };

/** The pages, the JSON API under them, and the coordinator's health and metrics. */
export async function serveDashboard(
  coordinator: Coordinator,
  listener: Listener,
  log: Log,
  reach: Reach = {},
): Promise<Dashboard> {
  const [audience, version] = [new Audience(), fullVersion()];
  const page = readFileSync(join(BUNDLE, 'index.html'));
  const addRoutes = async (app: FastifyInstance): Promise<void> => {
    audience.listen(app, PULSE_ROUTE);
    app.get(
      PULSE_ROUTE,
      (): Pulse => ({
        ...{ ...reach, version, edition: coordinator.edition, needsToken: listener.token !== undefined },
        ...{ isBusy: coordinator.scheduler.active.size > 0, isQueueConnected: coordinator.queue.isConnected() },
      }),
    );
    addCatalogRoutes(app, coordinator);
    await app.register(fastifyStatic, {
      root: join(BUNDLE, 'assets'),
      prefix: '/assets/',
      immutable: true,
      maxAge: '1y',
    });
    // The pages route themselves in the browser.
    app.setNotFoundHandler((request, reply) => {
      if (!['GET', 'HEAD'].includes(request.method) || /^\/(api|assets)\b/.test(request.url)) {
        throw new NotFoundError('There is no such route. The API is read-only, under /api/v1.');
      }
      return reply.type('text/html; charset=utf-8').header('cache-control', 'no-cache').send(page);
    });
  };
  const server = await serveHttp(
    {
      isReady: (): Promise<boolean> => coordinator.isReady(),
      whyStuck: (): string | undefined => coordinator.whyStuck(),
      metrics: coordinatorMetrics(coordinator),
      addRoutes,
    },
    listener,
    log,
  );
  return { ...server, audience };
}
