import type { Command } from 'commander';
import { USUAL_HTTP_PORT } from '../../model/choices.ts';
import { wholeNumberFrom } from '../arguments.ts';
import * as flag from '../flags.ts';
import { add, addForCatalog, option } from './define.ts';

export function addClusterCommands(program: Command): void {
  program.commandsGroup('Cluster:');
  add(program, {
    usage: 'serve',
    summary: 'run a coordinator; by default on the embedded catalog and local threads',
    examples: ['serve', 'serve --database-url postgres://localhost/ritzscape --nats-url nats://localhost:4222'],
    options: [
      flag.data(),
      flag.databaseUrl(),
      flag.natsUrl(),
      flag.port('--grpc-port <port>', 'for the command line and the API').default(50_051),
      flag.port('--http-port <port>', 'for the dashboard, health and metrics').default(USUAL_HTTP_PORT),
      flag
        .setting('--ack-seconds <time>', 'silence after which a job goes to another worker')
        .argParser(wholeNumberFrom(1, 3600))
        .default(15),
      flag.threads(),
      flag.engine(),
      flag.waitSeconds(),
      flag.logLevel(),
      ...flag.listening(),
      ...flag.nats(),
    ],
    run: async (options) => (await import('../commands/serve.ts')).serve(options),
  });
  add(program, {
    usage: 'hold',
    summary: 'serve a folder to the program that starts this, such as Python, until the input closes',
    examples: ['hold --data catalog'],
    options: [flag.data(), flag.threads()],
    run: async (options) => (await import('../commands/hold.ts')).hold(options),
  });
  add(program, {
    usage: 'worker',
    summary: "run a coordinator's jobs, from NATS",
    examples: ['worker --nats-url nats://head-node:4222', 'worker --nats-url nats://head-node:4222 --engine cuda'],
    options: [
      flag.natsUrl().makeOptionMandatory(),
      flag.threads(),
      flag.engine(),
      flag.setting('--memory <size>', 'what its runs may use, such as 8G (default: what it has been granted)'),
      option('--idle-seconds <time>', 'exit after this long with no job', wholeNumberFrom(1)),
      flag.port('--http-port <port>', 'serve health and metrics here'),
      flag.waitSeconds(),
      flag.logLevel(),
      ...flag.listening(),
      ...flag.nats(),
    ],
    run: async (options) => (await import('../commands/worker.ts')).worker(options),
  });
  addForCatalog(program, {
    usage: 'workers',
    summary: "list a coordinator's workers",
    examples: ['workers --server head-node:50051'],
    run: async (options) => (await import('../commands/campaigns.ts')).workers(options),
  });
}
