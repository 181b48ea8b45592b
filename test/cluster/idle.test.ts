import * as grpc from '@grpc/grpc-js';
import { service } from 'grpc-health-check';
import { Registry } from 'prom-client';
import { expect, it, vi } from 'vitest';
import { serveHealth } from '../../services/api/grpc/health.ts';
import { replaceLagGauges } from '../../services/api/http/loop-lag.ts';
import { Activity } from '../../services/queue/activity.ts';
import { NatsWorker } from '../../services/queue/nats/nats-worker.ts';

it('asks whether it is ready only when a health check does', async () => {
  const isReady = vi.fn().mockResolvedValueOnce(true).mockResolvedValue(false);
  const server = new grpc.Server();
  serveHealth(server, isReady);
  const port = await new Promise((resolve) =>
    server.bindAsync('127.0.0.1:0', grpc.ServerCredentials.createInsecure(), (_, bound) => resolve(bound)),
  );
  const Client = grpc.makeGenericClientConstructor(service, 'Health');
  const client = new Client(`127.0.0.1:${port}`, grpc.credentials.createInsecure());
  const ask = (method, request) =>
    new Promise((resolve) => client[method](request, (error, answer) => resolve(answer ?? error.code)));
  expect(isReady).not.toHaveBeenCalled();
  expect(await ask('Check', { service: '' })).toEqual({ status: 'SERVING' });
  expect(await ask('Check', { service: '' })).toEqual({ status: 'NOT_SERVING' });
  expect(await ask('Check', { service: 'other' })).toBe(grpc.status.NOT_FOUND);
  expect((await ask('List', {})).statuses['']).toEqual({ status: 'NOT_SERVING' });
  const watch = client.Watch({ service: '' }).on('error', () => {});
  expect(await new Promise((resolve) => watch.once('data', resolve))).toEqual({ status: 'NOT_SERVING' });
  client.close();
  server.forceShutdown();
});

it('reports how late its timers were since the last scrape', async ({ onTestFinished }) => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => [vi.useRealTimers(), clock.mockRestore()]);
  const registry = new Registry();
  replaceLagGauges(registry);
  const worst = async () => Number(/^nodejs_eventloop_lag_max_seconds (.*)$/m.exec(await registry.metrics())[1]);
  clock.mockReturnValue(2500);
  vi.advanceTimersByTime(2000);
  expect(await worst()).toBeCloseTo(0.5, 2);
  expect(await worst()).toBe(0);
});

it('has a worker speak seldom between campaigns, but at once when called, and often when unanswered', async ({
  onTestFinished,
}) => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => vi.useRealTimers());
  const replying = (demands) => async () => ({ json: () => ({ stop: [], casualties: {}, demands }) });
  const never = () => new Promise(() => {});
  const request = vi.fn(replying([]));
  const subscribe = vi.fn(() => ({ unsubscribe() {} }));
  const bus = { connection: { request, subscribe, closed: never }, jobs: { pull: never } };
  const activity = new Activity({ slots: 1, engineName: 'none', hasRoomFor: () => true });
  const worker = new NatsWorker(bus, activity, { info() {}, warn() {} });
  const running = worker.run();
  const beatsIn = async (seconds) => {
    await vi.advanceTimersByTimeAsync(0);
    request.mockClear();
    await vi.advanceTimersByTimeAsync(1000 * seconds);
    return request.mock.calls.length;
  };
  expect(await beatsIn(9)).toBe(3);
  request.mockImplementation(replying([{ campaignId: 'c-1', peakBytes: 1 }]));
  subscribe.mock.calls[0][1].callback(null);
  expect(request).toHaveBeenCalledTimes(4);
  expect(await beatsIn(9)).toBe(9);
  request.mockRejectedValue(new Error('no responders'));
  expect(await beatsIn(9)).toBe(9);
  worker.drain();
  await running;
});
