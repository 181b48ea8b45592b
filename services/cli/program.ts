// Commands are imported only when they run, so that --help and small queries start at once.
import { Command, Option } from 'commander';
import { CAMPAIGN_STATUSES, RUN_STATUSES } from '../model/catalog.ts';
import { ENGINES, METHODS } from '../model/choices.ts';
import { STABILITIES } from '../model/outcomes.ts';
import { packageVersion } from '../model/package.ts';
import { PRESETS } from '../model/presets.ts';
import { MAX_DIM } from '../model/problem.ts';
import { MORPHOLOGIES } from '../model/topology.ts';
import { parseNumber, parseNumbers, wholeNumberFrom } from './arguments.ts';

function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

function withExamples(command: Command, examples: readonly string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((each) => `  ritzscape ${each}`).join('\n')}`);
}

function addCommand(parent: Command, usage: string, description: string, ...examples: string[]): Command {
  const command = parent.command(usage).description(description).option('--json', 'print one JSON document');
  return withExamples(command, examples);
}

function addCatalogCommand(parent: Command, usage: string, description: string, ...examples: string[]): Command {
  return addCommand(parent, usage, description, ...examples).addOption(
    new Option('--data <dir>', 'folder of the embedded catalog').env('RITZSCAPE_DATA').default('.ritzscape'),
  );
}

const engineOption = (): Option => choice('--engine <name>', 'what trains the network (default: auto)', ENGINES);
const threadsOption = (): Option =>
  new Option('--threads <count>', 'runs at once (default: one for each core)').argParser(wholeNumberFrom(1, 1024));
const limitOption = (): Option => new Option('--limit <count>', 'show at most this many').argParser(wholeNumberFrom(1));

function addCampaignCommands(program: Command): void {
  const load = (): Promise<typeof import('./commands/campaigns.ts')> => import('./commands/campaigns.ts');
  program.commandsGroup('Campaigns:');
  addCatalogCommand(
    program,
    'explore [file]',
    'find the distinct steady states of a problem',
    'explore --preset zoo',
    'explore --dim 2 --epsilon 0.01 --mass 0.02 --runs 96',
    'explore --lengths 2,1 --epsilon 0.02 --mass -0.5 --seed 7 --json',
    'explore campaign.yaml --runs 500',
  )
    .addOption(choice('--preset <name>', 'start from a named problem', Object.keys(PRESETS)))
    .option('--name <text>', 'a label for the campaign')
    .option('--dim <count>', `dimensions, 1 to ${MAX_DIM}`, parseNumber)
    .option('--epsilon <width>', 'interface width', parseNumber)
    .option('--mass <mean>', 'mean of the field, between -1 and 1 (default: 0)', parseNumber)
    .option('--lengths <sides>', 'sides of the box, such as 2,1 (default: all 1)', parseNumbers)
    .option('--runs <count>', 'random starts (default: 64)', parseNumber)
    .option('--seed <number>', 'one seed always gives one catalog (default: random)', parseNumber)
    .addOption(choice('--method <name>', 'how runs start (default: ritz)', METHODS))
    .addOption(engineOption())
    .addOption(threadsOption())
    .action(async (file, options) => (await import('./commands/explore.ts')).explore(file, options));
  addCatalogCommand(program, 'status <id>', "show a campaign's progress and states", 'status c-3f9a0c21d4 --watch')
    .option('--watch', 'follow it until it ends')
    .action(async (id, options) => (await load()).status(id, options));
  addCatalogCommand(program, 'campaigns', 'list campaigns, newest first', 'campaigns --status running')
    .addOption(choice('--status <name>', 'only these', CAMPAIGN_STATUSES))
    .addOption(limitOption())
    .action(async (options) => (await load()).campaigns(options));
  addCatalogCommand(program, 'runs <id>', "list a campaign's runs", 'runs c-3f9a0c21d4 --status failed')
    .addOption(choice('--status <name>', 'only these', RUN_STATUSES))
    .addOption(limitOption())
    .action(async (id, options) => (await load()).runs(id, options));
  addCatalogCommand(program, 'cancel <id>', 'stop a campaign and keep what it found', 'cancel c-3f9a0c21d4').action(
    async (id, options) => (await load()).cancel(id, options),
  );
  addCatalogCommand(program, 'resume <id>', 'finish an interrupted or cancelled campaign', 'resume c-3f9a0c21d4')
    .addOption(threadsOption())
    .action(async (id, options) => (await load()).resume(id, options));
}

function addStateCommands(program: Command): void {
  const load = (): Promise<typeof import('./commands/states.ts')> => import('./commands/states.ts');
  program.commandsGroup('States:');
  addCatalogCommand(program, 'list', 'list states, lowest energy first', 'list --stability minimizer --limit 5')
    .option('--campaign <id>', 'only states that this campaign reached, with its hits')
    .addOption(choice('--morphology <name>', 'only these', MORPHOLOGIES))
    .addOption(choice('--stability <name>', 'only these', STABILITIES))
    .addOption(limitOption())
    .action(async (options) => (await load()).list(options));
  addCatalogCommand(
    program,
    'show <id>',
    'show a state, or a run with its training history',
    'show s-8d02b7c6e1',
    'show c-3f9a0c21d4-17 --json',
  ).action(async (id, options) => (await import('./commands/show.ts')).show(id, options));
  addCatalogCommand(program, 'export <id>', "write a state's field to a file", 'export s-8d02b7c6e1 --out tube.npy')
    .option('--out <file>', 'a .npy file (default: <id>.npy)')
    .action(async (id, options) => (await import('./commands/export.ts')).exportState(id, options));
}

function addToolCommands(program: Command): void {
  program.commandsGroup('Tools:');
  const bench = program.command('bench').description('measure this machine');
  addCommand(bench, 'step', 'time one training step on one thread', 'bench step --width 100 --blocks 3 --points 4096')
    .option('--dim <count>', 'dimensions', wholeNumberFrom(1, MAX_DIM), 2)
    .option('--width <count>', 'neurons in a layer', wholeNumberFrom(1, 1024), 32)
    .option('--blocks <count>', 'residual blocks of two layers', wholeNumberFrom(1, 32), 2)
    .option('--points <count>', 'points in a step', wholeNumberFrom(8, 2 ** 22), 512)
    .option('--seconds <time>', 'how long to measure', parseNumber, 2)
    .addOption(engineOption())
    .action(async (options) => (await import('./commands/bench.ts')).benchStep(options));
}

export function buildProgram(): Command {
  const program = new Command('ritzscape')
    .description('Maps the steady states of the Cahn–Hilliard equation.')
    .version(packageVersion)
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();
  addCampaignCommands(program);
  addStateCommands(program);
  addToolCommands(program);
  return withExamples(program, [
    'explore --preset zoo',
    'list',
    'export s-8d02b7c6e1 --out tube.npy',
    'explore --help',
  ]);
}
