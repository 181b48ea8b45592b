import type { Command, Option } from 'commander';
import { parseCounts, parseNumber } from '../arguments.ts';
import * as flag from '../flags.ts';
import { addForCatalog, option } from './define.ts';

function searching(lowest: string): Option[] {
  return [
    option('--lowest <count>', lowest, parseNumber),
    option('--seed <number>', "one seed always gives one result (default: the campaign's, or 1)", parseNumber),
    ...flag.running(),
  ];
}

export function addSaddleCommands(program: Command): void {
  const load = (): Promise<typeof import('../commands/saddles.ts')> => import('../commands/saddles.ts');
  program.commandsGroup('Transitions:');
  addForCatalog(program, {
    usage: 'connect <id> [other]',
    summary: "find the transition states and barriers between two states, or among a campaign's or a problem's",
    examples: [
      'connect s-8d02b7c6e1 s-0bdc7814ee',
      'connect c-3f9a0c21d4',
      'connect p-5d1c9e7a40b3f268',
      'connect c-3f9a0c21d4 --lowest 50 --neighbours 8',
    ],
    options: [
      option(
        '--neighbours <count>',
        'pair each with this many of its nearest; more may find lower barriers (default: 4)',
        parseNumber,
      ),
      option(
        '--patience <count>',
        "the paths to try across a route's highest step after it last fell (default: 16 for two states, else 4)",
        parseNumber,
      ),
      ...searching('join only this many of the lowest (default: all, up to 2,000)'),
    ],
    run: async (id, toId, options) => (await load()).connect(id, { ...options, toId }),
  });
  addForCatalog(program, {
    usage: 'saddles <campaign>',
    summary: 'find stationary states of higher Morse index, and the downhill edges between them',
    examples: ['saddles c-3f9a0c21d4 --max-index 8'],
    options: [
      option('--max-index <index>', 'the highest to look for, up to 11 (default: 2)', parseNumber),
      option('--runs <count>', 'the most searches for each problem (default: 256)', parseNumber),
      ...searching('set out from only this many of the lowest states of each index'),
    ],
    run: async (id, options) => (await load()).saddles(id, options),
  });
  addForCatalog(program, {
    usage: 'path <id> <other>',
    summary: 'the known route between two minimizers whose highest saddle is lowest',
    examples: ['path s-8d02b7c6e1 s-0bdc7814ee', 'path s-8d02b7c6e1 s-0bdc7814ee --out route.pvd'],
    options: [option('--out <file>', 'a .pvd for ParaView, with a .vti beside it for each frame')],
    run: async (id, other, options) => (await load()).path(id, other, options),
  });
  addForCatalog(program, {
    usage: 'follow <id>',
    summary: 'follow a state round its folds as one number changes, and find its bifurcations',
    examples: [
      'follow s-8d02b7c6e1 --along mass=0.19:0.16',
      'follow s-8d02b7c6e1 --along epsilon=0.2:0.05 --switch 1',
      'follow c-3f9a0c21d4 --switch 2',
      'follow c-3f9a0c21d4 --open 2-5',
    ],
    options: [
      option(
        '--along <name=from:to>',
        'a mean, a parameter, contactAngle, radius or a side (Lx, Ly, Lz, or L for all)',
      ),
      option(
        '--switch <numbers>',
        'also follow the branches that start at these bifurcations, counted from 1',
        parseCounts,
      ),
      option('--open <points>', "with a campaign's id: enter these points in the catalog as states", (text) =>
        text.split(',').map((id) => id.trim()),
      ),
      option('--points <count>', 'stop after this many in each direction (default: 400)', parseNumber),
      ...flag.running(),
    ],
    run: async (id, options) => (await import('../commands/follow.ts')).follow(id, options),
  });
}
