import type { Command, Option } from 'commander';
import { parseNumber } from '../arguments.ts';
import * as flag from '../flags.ts';
import { addForCatalog, option } from './define.ts';

function searching(lowest: string): Option[] {
  return [
    option('--lowest <count>', lowest, parseNumber),
    option('--seed <number>', "one seed always gives one result (default: the campaign's)", parseNumber),
    ...flag.running(),
  ];
}

export function addSaddleCommands(program: Command): void {
  const load = (): Promise<typeof import('../commands/saddles.ts')> => import('../commands/saddles.ts');
  program.commandsGroup('Transitions:');
  addForCatalog(program, {
    usage: 'connect <campaign>',
    summary: "find the transition states and barriers between a campaign's minimizers",
    examples: ['connect c-3f9a0c21d4', 'connect c-3f9a0c21d4 --lowest 50 --neighbours 8'],
    options: [
      option(
        '--neighbours <count>',
        'pair each with this many of its nearest; more may find lower barriers (default: 4)',
        parseNumber,
      ),
      ...searching('join only this many of the lowest (default: all, up to 2,000)'),
    ],
    run: async (id, options) => (await load()).connect(id, options),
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
}
