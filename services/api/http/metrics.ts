import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Coordinator } from '../../coordinator/coordinator.ts';
import type { Worker } from '../../model/worker.ts';
import { replaceLagGauges } from './loop-lag.ts';

const NEVER_MS = 2 ** 31 - 1;

type Reading = [name: string, help: string, read: () => number];

function registryOf(gauges: readonly Reading[]): Registry {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: NEVER_MS });
  replaceLagGauges(registry);
  for (const [name, help, read] of gauges) {
    const gauge: Gauge = new Gauge({
      name: `ritzscape_${name}`,
      help,
      registers: [registry],
      collect: (): void => gauge.set(read()),
    });
  }
  return registry;
}

function total<Item>(items: Iterable<Item>, count: (item: Item) => number): number {
  return [...items].reduce((sum, item) => sum + count(item), 0);
}

function slotGauges(workers: () => Worker[]): Reading[] {
  return [
    ['slots', 'Jobs that can run at once.', () => total(workers(), ({ slots }) => slots)],
    ['jobs_running', 'Jobs running now.', () => total(workers(), ({ running }) => running.length)],
  ];
}

export function coordinatorMetrics({ scheduler, queue }: Coordinator): Registry {
  const registry = registryOf([
    ...slotGauges(() => queue.workers()),
    ['workers', 'Workers heard from lately.', () => queue.workers().length],
    ['campaigns_active', 'Campaigns being worked on.', () => scheduler.active.size],
    [
      'jobs_submitted',
      'Jobs waiting or running.',
      () => total(scheduler.active.values(), ({ submitted }) => submitted.size),
    ],
  ]);
  const registers = [registry];
  const results = new Counter({
    name: 'ritzscape_results_total',
    help: 'Results received.',
    labelNames: ['outcome'],
    registers,
  });
  const recording = new Histogram({
    name: 'ritzscape_record_seconds',
    help: 'Time to match and store a bundle of results.',
    registers,
  });
  scheduler.on('recorded', ({ trails }, seconds) => {
    for (const { stops } of trails) {
      const { kind } = stops[stops.length - 1];
      results.inc({ outcome: kind === 'failed' || kind === 'unconverged' ? kind : 'landed' });
    }
    recording.observe(seconds);
  });
  return registry;
}

export function workerMetrics(report: () => Worker): Registry {
  return registryOf([
    ...slotGauges(() => [report()]),
    ['jobs_per_minute', 'Jobs finished in the last minute.', () => report().jobsPerMinute],
  ]);
}
