// prom-client's own measure of the event loop's lag wakes the process a hundred times a second, even when it is idle.
import { createHistogram, type Histogram } from 'node:perf_hooks';
import { Gauge, type Registry } from 'prom-client';

const SAMPLE_MS = { busy: 10, idle: 2000 };
/** Of the event loop's time. It is well above what the sampling itself takes. */
const BUSY_FROM = 0.1;

type Reading = (lags: Histogram) => number;

const READINGS: Record<string, [what: string, read: Reading]> = {
  min: ['The minimum', ({ min }) => min],
  max: ['The maximum', ({ max }) => max],
  mean: ['The mean', ({ mean }) => mean],
  stddev: ['The standard deviation', ({ stddev }) => stddev],
  p50: ['The 50th percentile', (lags) => lags.percentile(50)],
  p90: ['The 90th percentile', (lags) => lags.percentile(90)],
  p99: ['The 99th percentile', (lags) => lags.percentile(99)],
};

/** Gives `record` how late each of a chain of timers is, in nanoseconds. They come often only while the loop is busy. */
function sampleLag(record: (nanoseconds: number) => void): void {
  let [pause, since] = [SAMPLE_MS.idle, performance.eventLoopUtilization()];
  const wait = (): void => void setTimeout(sample, pause, performance.now() + pause).unref();
  const sample = (due: number): void => {
    record(Math.max(1, Math.round(1e6 * (performance.now() - due))));
    const { active, idle, utilization } = performance.eventLoopUtilization(since);
    if (active + idle >= SAMPLE_MS.idle / 2) {
      pause = utilization > BUSY_FROM ? SAMPLE_MS.busy : SAMPLE_MS.idle;
      since = performance.eventLoopUtilization();
    }
    wait();
  };
  wait();
}

/** Replaces the registry's gauges of lag, under their names. They cover the time since the last scrape. */
export function replaceLagGauges(registry: Registry): void {
  const lags = createHistogram();
  const gauges = Object.entries(READINGS).map(([key, [what, read]], place) => {
    const name = `nodejs_eventloop_lag_${key}_seconds`;
    registry.removeSingleMetric(name);
    const help = `${what} of the event loop's delays.`;
    return {
      read,
      gauge: new Gauge({ name, help, registers: [registry], collect: place === 0 ? collect : undefined }),
    };
  });
  function collect(): void {
    for (const { gauge, read } of gauges) gauge.set(lags.count > 0 ? read(lags) / 1e9 : 0);
    lags.reset();
  }
  sampleLag((nanoseconds) => lags.record(nanoseconds));
}
