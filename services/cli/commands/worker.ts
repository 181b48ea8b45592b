import type { HttpServer } from '../../api/http/server.ts';
import type { EngineChoice } from '../../model/choices.ts';
import { Activity } from '../../queue/activity.ts';
import { type Bus, openBus } from '../../queue/nats/bus.ts';
import type { NatsOptions } from '../../queue/nats/connect.ts';
import { isNatsOutage } from '../../queue/nats/failures.ts';
import { NatsWorker } from '../../queue/nats/nats-worker.ts';
import { outlastOutage } from '../../queue/outage.ts';
import { fallbackNotice } from '../../ritz/engines/select.ts';
import { parseMemory } from '../../worker/capacity.ts';
import { Executor } from '../../worker/executor.ts';
import { type ListenOptions, listenerFrom } from '../listener.ts';
import { serviceLog } from '../service-log.ts';
import { interruption, limitStopping } from '../signals.ts';

interface WorkerOptions extends NatsOptions, ListenOptions {
  threads?: number;
  engine?: EngineChoice;
  httpPort?: number;
  idleSeconds?: number;
  memory?: string;
  waitSeconds: number;
  logLevel: string;
  json?: boolean;
}

export async function worker(options: WorkerOptions): Promise<void> {
  const { threads, engine = 'auto', httpPort } = options;
  const listener = httpPort === undefined ? undefined : { ...listenerFrom(options), port: httpPort };
  // The executor and its device processes all read the variable.
  if (options.memory) process.env.RITZSCAPE_MEMORY = String(parseMemory(options.memory));
  const log = serviceLog('worker', options.logLevel);
  const notice = fallbackNotice(engine);
  if (notice) log.warn({}, notice);
  let natsWorker: NatsWorker | undefined;
  const stopping = interruption(() => (natsWorker ? natsWorker.abandon() : process.exit(1)));
  // Once it holds work, draining may take as long as that does.
  stopping.addEventListener('abort', () => natsWorker ?? limitStopping(log));
  const executor = await Executor.open({ engine, threads, log });
  const activity = new Activity(executor);
  let bus: Bus | undefined;
  let http: HttpServer | undefined;
  try {
    if (listener) {
      const [{ serveHttp }, { workerMetrics }] = await Promise.all([
        import('../../api/http/server.ts'),
        import('../../api/http/metrics.ts'),
      ]);
      http = await serveHttp(
        { isReady: (): boolean => natsWorker?.isReady ?? false, metrics: workerMetrics(() => activity.report()) },
        listener,
        log,
      );
    }
    // Waiting for NATS is idling too, and must not hold a batch allocation for longer.
    const seconds = Math.min(options.waitSeconds, options.idleSeconds ?? Number.POSITIVE_INFINITY);
    const patience = { isOutage: isNatsOutage, log, signal: stopping, seconds };
    bus = await outlastOutage(() => openBus(options, log), patience);
    if (!bus) return;
    natsWorker = new NatsWorker(bus, activity, log, options.idleSeconds);
    const drain = (): void => {
      log.info({}, 'draining; a second signal hands the running jobs back');
      natsWorker?.drain();
    };
    if (stopping.aborted) drain();
    stopping.addEventListener('abort', drain);
    log.info({ worker: activity.id, engine: executor.engineName, slots: executor.slots, http: http?.url }, 'started');
    await natsWorker.run();
    if (options.json) console.log(JSON.stringify({ worker: activity.report() }));
  } finally {
    limitStopping(log);
    await Promise.all([http?.close(), bus?.connection.close(), executor.close()]);
  }
}
