import { type Command, Option } from 'commander';
import { PRESETS } from '../../input/presets.ts';
import { CAMPAIGN_STATUSES, RUN_STATUSES } from '../../model/catalog.ts';
import { MAX_DIM, METHODS, START_MIXES } from '../../model/choices.ts';
import { parseLengths, parseNumber } from '../arguments.ts';
import * as flag from '../flags.ts';
import { addForCatalog, option } from './define.ts';
import { sweepFlag } from './formula.ts';
import { problemFlags } from './problem.ts';
import { readingFlags } from './reading.ts';

function budget(runs: string): Option[] {
  return [
    option('--runs <count>', runs, parseNumber),
    option(
      '--until-unseen <chance>',
      'stop once one more run has at most this chance of finding something new; --runs is then the cap',
      parseNumber,
    ),
    option('--min-runs <count>', 'but not before this many (default: 1/chance, and at least 32)', parseNumber),
  ];
}

export function addCampaignCommands(program: Command): void {
  const load = (): Promise<typeof import('../commands/campaigns.ts')> => import('../commands/campaigns.ts');
  program.commandsGroup('Campaigns:');
  addForCatalog(program, {
    usage: 'explore [file]',
    summary: 'find the distinct steady states of a problem',
    examples: [
      'explore --preset zoo',
      'explore --dim 2 --epsilon 0.01 --mass 0.02 --runs 96',
      'explore --lengths 2,1 --epsilon 0.02 --mass -0.5 --seed 7 --json',
      'explore --dim 2 --epsilon 0.02 --mass 0:0.6:0.1 --runs 8',
      'explore --functional flory-huggins --dim 2 --kappa 4e-4 --chi 2.5 --mass 0.35 --boundary no-flux',
      'explore --functional ohta-kawasaki --dim 1 --epsilon 0.02 --sigma 50:200:50 --runs 16',
      'explore --functional ohta-kawasaki --dim 3 --epsilon 0.4 --sigma 1 --mass 0.1 --cell free',
      'explore --dim 2 --epsilon 0.02 --mass 0.3 --start droplet.npy',
      'explore --dim 2 --energy "eps^2/2*grad2(u) + (u^2 - 1)^2/4" --field u=0.3 --set eps=0.02',
      'explore --dim 2 --epsilon 0.03 --mass -0.5 --contact-angle y-=60',
      'explore --preset zoo --until-unseen 0.01 --runs 1000',
      'explore campaign.yaml --runs 5000 --server head-node:50051 --detach',
    ],
    options: [
      flag.choice('--preset <name>', 'start from a named problem', Object.keys(PRESETS)),
      option('--name <text>', 'a label for the campaign'),
      option('--key <text>', 'the same command with the same key joins the first campaign, and starts no other'),
      option('--dim <count>', `dimensions, 1 to ${MAX_DIM}`, parseNumber),
      option(
        '--mass <mean>',
        'mean of the field, or "free" to let it change (default: midway between the phases, or 0); for this or any parameter, a list a,b,c or a range from:to:step makes a sweep',
      ),
      option(
        '--lengths <sides>',
        'sides of the box, such as 2,1 or 2pi, or with --dim one for all (default: 1); a side may be a range',
        (text) => (text.includes(':') ? text : parseLengths(text)),
      ),
      sweepFlag(),
      ...problemFlags({ phases: "with --epsilon and --start, the file's two phases, which are mapped to -1 and 1" }),
      ...budget('runs for each problem (default: 64)'),
      flag.choice(
        '--starts <kind>',
        'whether a few of the runs are guesses, such as a nucleus or a lattice that fits the box (default: mixed)',
        START_MIXES,
      ),
      option('--deepen', 'then look for a lower state, by hopping from the lowest found'),
      option('--deepen-runs <count>', 'the same, with this many runs for each problem (default: 12)', parseNumber),
      new Option(
        '--start <field>',
        'a file, or a formula such as "u=cos(2*pi*x)", as one more run for each problem; may be repeated',
      ).argParser((file: string, earlier: string[] = []) => [...earlier, file]),
      option('--connect', 'then find the transition states between the minimizers'),
      option('--seed <number>', 'one seed always gives one catalog (default: random)', parseNumber),
      flag.choice(
        '--method <name>',
        'refine a trained network on a grid; refine a smooth random field; or train a network to the end, with no grid (default: ritz)',
        METHODS,
      ),
      flag.engine(),
      ...flag.running(),
      ...readingFlags('The files of --start (docs/import.md has the formats):'),
    ],
    run: async (file, options) => (await import('../commands/explore.ts')).explore(file, options),
  });
  addForCatalog(program, {
    usage: 'status <id>',
    summary: "show a campaign's progress and states",
    examples: ['status c-3f9a0c21d4 --watch'],
    options: [option('--watch', 'follow it until it ends')],
    run: async (id, options) => (await load()).status(id, options),
  });
  addForCatalog(program, {
    usage: 'campaigns',
    summary: 'list campaigns, newest first',
    examples: ['campaigns --status running'],
    options: [flag.choice('--status <name>', 'only these', CAMPAIGN_STATUSES), flag.limit()],
    run: async (options) => (await load()).campaigns(options),
  });
  addForCatalog(program, {
    usage: 'runs <id>',
    summary: "list a campaign's runs",
    examples: ['runs c-3f9a0c21d4 --status failed'],
    options: [flag.choice('--status <name>', 'only these', RUN_STATUSES), flag.limit()],
    run: async (id, options) => (await load()).runs(id, options),
  });
  addForCatalog(program, {
    usage: 'cancel <id>',
    summary: 'stop a campaign and keep what it found',
    examples: ['cancel c-3f9a0c21d4'],
    run: async (id, options) => (await load()).cancel(id, options),
  });
  addForCatalog(program, {
    usage: 'resume <id>',
    summary: 'finish an interrupted or cancelled campaign',
    examples: ['resume c-3f9a0c21d4'],
    options: flag.running(),
    run: async (id, options) => (await load()).resume(id, options),
  });
  addForCatalog(program, {
    usage: 'retry <id>',
    summary: "run a campaign's failed runs again",
    examples: ['retry c-3f9a0c21d4'],
    options: flag.running(),
    run: async (id, options) => (await load()).retry(id, options),
  });
  addForCatalog(program, {
    usage: 'extend <id>',
    summary: 'add runs to a campaign',
    examples: ['extend c-3f9a0c21d4 --runs 200', 'extend c-3f9a0c21d4 --until-unseen 0.005'],
    options: [...budget('more runs for each problem (default: 64)'), ...flag.running()],
    run: async (id, options) => (await load()).extend(id, options),
  });
  addForCatalog(program, {
    usage: 'deepen <id>',
    summary: 'look for a lower state, by hopping from the lowest known',
    examples: ['deepen c-3f9a0c21d4', 'deepen c-3f9a0c21d4 --runs 100'],
    options: [
      option('--runs <count>', 'chains of hops for each problem (default: 12)', parseNumber),
      ...flag.running(),
    ],
    run: async (id, options) => (await load()).deepen(id, options),
  });
  addForCatalog(program, {
    usage: 'delete <id>',
    summary: 'remove a campaign, and the states that only it reached',
    examples: ['delete c-3f9a0c21d4'],
    run: async (id, options) => (await load()).deleteCampaign(id, options),
  });
}
