import type { Command } from 'commander';
import { MORPHOLOGIES, STABILITIES } from '../../model/choices.ts';
import { parseCounts } from '../arguments.ts';
import * as flag from '../flags.ts';
import { addForCatalog, option } from './define.ts';

export function addStateCommands(program: Command): void {
  program.commandsGroup('States:');
  addForCatalog(program, {
    usage: 'list',
    summary: 'list states, lowest energy first',
    examples: ['list --stability minimizer --limit 5'],
    options: [
      option('--campaign <id>', 'only states that this campaign reached, with its hits'),
      flag.choice('--morphology <name>', 'only these', MORPHOLOGIES),
      flag.choice('--stability <name>', 'only these', STABILITIES),
      flag.limit(),
      option('--all', "every state, not only each problem's lowest 20"),
    ],
    run: async (options) => (await import('../commands/states.ts')).list(options),
  });
  addForCatalog(program, {
    usage: 'show <id>',
    summary: 'show a state, or a run with its training history',
    examples: ['show s-8d02b7c6e1', 'show c-3f9a0c21d4-17 --json'],
    run: async (id, options) => (await import('../commands/show.ts')).show(id, options),
  });
  addForCatalog(program, {
    usage: 'compare <id> <other>',
    summary: 'the aligned distances and the energy difference of two states',
    examples: ['compare s-8d02b7c6e1 s-0bdc7814ee'],
    run: async (id, other, options) => (await import('../commands/checks.ts')).compare(id, other, options),
  });
  addForCatalog(program, {
    usage: 'verify <id>',
    summary: 'perturb a state and step the Cahn–Hilliard equation: a minimizer comes back, a saddle leaves',
    examples: ['verify s-8d02b7c6e1'],
    run: async (id, options) => (await import('../commands/checks.ts')).verify(id, options),
  });
  addForCatalog(program, {
    usage: 'converge <id>',
    summary: "a convergence study: a state's energy and lowest eigenvalue on finer and finer grids",
    examples: ['converge s-8d02b7c6e1', 'converge s-8d02b7c6e1 --grids 32,64,128 --no-keep'],
    options: [
      option('--grids <sizes>', 'points along the longest side, for each grid', parseCounts),
      option('--no-keep', "leave the catalog as it is, where it would take the finest grid's figures"),
    ],
    run: async (id, options) => (await import('../commands/converge.ts')).converge(id, options),
  });
}
