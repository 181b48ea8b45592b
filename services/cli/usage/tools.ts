import type { Command } from 'commander';
import { MAX_DIM } from '../../model/choices.ts';
import { parseNumber, wholeNumberFrom } from '../arguments.ts';
import * as flag from '../flags.ts';
import { add, addForCatalog, option } from './define.ts';

export function addToolCommands(program: Command): void {
  program.commandsGroup('Tools:');
  addForCatalog(program, {
    usage: 'reproduce',
    summary: "compute the results of Liu and Gu's paper, and print them beside its own",
    examples: ['reproduce', 'reproduce --dim 1', 'reproduce --full --out report.html'],
    options: [
      option('--full', "train with the paper's numbers of points; much slower"),
      option('--dim <count>', 'only this dimension', wholeNumberFrom(1, 3)),
      option('--seed <number>', 'for all the random starts', wholeNumberFrom(0)).default(1),
      option('--out <file>', 'the report, with figures').default('ritzscape-report.html'),
      flag.engine(),
      flag.threads(),
    ],
    run: async (options) => (await import('../commands/reproduce.ts')).reproduce(options),
  });
  addForCatalog(program, {
    usage: 'doctor',
    summary: 'check the engines, the devices, and any connections given',
    examples: ['doctor', 'doctor --nats-url nats://head-node:4222 --server head-node:50051'],
    options: [flag.databaseUrl(), flag.natsUrl(), ...flag.nats()],
    run: async (options) => (await import('../commands/doctor.ts')).doctor(options),
  });
  add(program.command('bench').description('measure this machine'), {
    usage: 'step',
    summary: 'time one training step on one thread',
    examples: ['bench step --width 100 --blocks 3 --points 4096'],
    options: [
      option('--dim <count>', 'dimensions', wholeNumberFrom(1, MAX_DIM)).default(2),
      option('--width <count>', 'neurons in a layer', wholeNumberFrom(1, 1024)).default(32),
      option('--blocks <count>', 'residual blocks of two layers', wholeNumberFrom(1, 32)).default(2),
      option('--points <count>', 'points in a step', wholeNumberFrom(8, 2 ** 22)).default(512),
      option('--seconds <time>', 'how long to measure', parseNumber).default(2),
      flag.engine(),
    ],
    run: async (options) => (await import('../commands/bench.ts')).benchStep(options),
  });
}
