// Commands are imported only when they run, so that --help and small queries start at once.
import { Command, Option } from 'commander';
import { CAMPAIGN_STATUSES, RUN_STATUSES } from '../model/catalog.ts';
import { METHODS, USUAL_HTTP_PORT } from '../model/choices.ts';
import { STABILITIES } from '../model/outcomes.ts';
import { packageVersion } from '../model/package.ts';
import { PRESETS } from '../model/presets.ts';
import { MAX_DIM } from '../model/problem.ts';
import { MORPHOLOGIES } from '../model/topology.ts';
import { parseNumber, parseNumbers, wholeNumberFrom } from './arguments.ts';
import * as flag from './flags.ts';

interface Definition {
  usage: string;
  summary: string;
  examples: string[];
  options?: Option[];
  run: Parameters<Command['action']>[0];
}

function withExamples(command: Command, examples: readonly string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((each) => `  ritzscape ${each}`).join('\n')}`);
}

function add(parent: Command, { usage, summary, examples, options = [], run }: Definition): Command {
  const command = parent.command(usage).description(summary).action(run);
  for (const option of [...options, new Option('--json', 'print one JSON document')]) command.addOption(option);
  return withExamples(command, examples);
}

/** A typed --data beats a RITZSCAPE_SERVER in the environment. */
function chooseCatalog(command: Command): void {
  if (command.getOptionValueSource('data') !== 'cli') return;
  if (command.getOptionValueSource('server') === 'cli') command.error('error: give --data or --server, not both');
  command.setOptionValue('server', undefined);
}

function addForCatalog(parent: Command, definition: Definition): void {
  add(parent, { ...definition, options: [...(definition.options ?? []), ...flag.connection()] }).hook(
    'preAction',
    chooseCatalog,
  );
}

function option(flags: string, description: string, parse?: (text: string) => unknown): Option {
  return parse ? new Option(flags, description).argParser(parse) : new Option(flags, description);
}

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

function addCampaignCommands(program: Command): void {
  const load = (): Promise<typeof import('./commands/campaigns.ts')> => import('./commands/campaigns.ts');
  program.commandsGroup('Campaigns:');
  addForCatalog(program, {
    usage: 'explore [file]',
    summary: 'find the distinct steady states of a problem',
    examples: [
      'explore --preset zoo',
      'explore --dim 2 --epsilon 0.01 --mass 0.02 --runs 96',
      'explore --lengths 2,1 --epsilon 0.02 --mass -0.5 --seed 7 --json',
      'explore --dim 2 --epsilon 0.02 --mass 0:0.6:0.1 --runs 8',
      'explore --preset zoo --until-unseen 0.01 --runs 1000',
      'explore campaign.yaml --runs 5000 --server head-node:50051 --detach',
    ],
    options: [
      flag.choice('--preset <name>', 'start from a named problem', Object.keys(PRESETS)),
      option('--name <text>', 'a label for the campaign'),
      option('--dim <count>', `dimensions, 1 to ${MAX_DIM}`, parseNumber),
      option('--epsilon <width>', 'interface width; a list a,b,c or a range from:to:step makes a sweep'),
      option('--mass <mean>', 'mean of the field, between -1 and 1 (default: 0); a list or a range too'),
      option('--lengths <sides>', 'sides of the box, such as 2,1 (default: all 1)', parseNumbers),
      ...budget('random starts for each problem (default: 64)'),
      option('--seed <number>', 'one seed always gives one catalog (default: random)', parseNumber),
      flag.choice(
        '--method <name>',
        'start from a trained network, or from a smooth random field (default: ritz)',
        METHODS,
      ),
      flag.engine(),
      ...flag.running(),
    ],
    run: async (file, options) => (await import('./commands/explore.ts')).explore(file, options),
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
    usage: 'extend <id>',
    summary: 'add random starts to a campaign',
    examples: ['extend c-3f9a0c21d4 --runs 200', 'extend c-3f9a0c21d4 --until-unseen 0.005'],
    options: [...budget('more starts for each problem (default: 64)'), ...flag.running()],
    run: async (id, options) => (await load()).extend(id, options),
  });
  addForCatalog(program, {
    usage: 'delete <id>',
    summary: 'remove a campaign, and the states that only it reached',
    examples: ['delete c-3f9a0c21d4'],
    run: async (id, options) => (await load()).deleteCampaign(id, options),
  });
}

function addStateCommands(program: Command): void {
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
    ],
    run: async (options) => (await import('./commands/states.ts')).list(options),
  });
  addForCatalog(program, {
    usage: 'show <id>',
    summary: 'show a state, or a run with its training history',
    examples: ['show s-8d02b7c6e1', 'show c-3f9a0c21d4-17 --json'],
    run: async (id, options) => (await import('./commands/show.ts')).show(id, options),
  });
  addForCatalog(program, {
    usage: 'compare <id> <other>',
    summary: 'the aligned distances and the energy difference of two states',
    examples: ['compare s-8d02b7c6e1 s-0bdc7814ee'],
    run: async (id, other, options) => (await import('./commands/checks.ts')).compare(id, other, options),
  });
  addForCatalog(program, {
    usage: 'verify <id>',
    summary: 'perturb a state and step the Cahn–Hilliard equation: a minimizer comes back, a saddle leaves',
    examples: ['verify s-8d02b7c6e1'],
    run: async (id, options) => (await import('./commands/checks.ts')).verify(id, options),
  });
}

function addFileCommands(program: Command): void {
  program.commandsGroup('Files:');
  addForCatalog(program, {
    usage: 'export [id]',
    summary: "write a state's field, or a list of a campaign's states or of all",
    examples: [
      'export s-8d02b7c6e1 --out tube.vti',
      'export s-8d02b7c6e1 --out tube.npy --shape 128,128,128',
      'export --out catalog.csv',
    ],
    options: [
      option('--out <file>', '.npy, .vti, .png or .csv for a field; .csv or .json for a list'),
      option('--shape <sides>', 'interpolate the field to this grid', parseNumbers),
    ],
    run: async (id, options) => (await import('./commands/export.ts')).exportAnything(id, options),
  });
  addForCatalog(program, {
    usage: 'import <file>',
    summary: 'refine a field from another code, and say which state it is or add it',
    examples: ['import field.npy --epsilon 0.02', 'import values.txt --epsilon 0.02 --shape 64,32 --lengths 2,1'],
    options: [
      option('--epsilon <width>', 'interface width', parseNumber).makeOptionMandatory(),
      option('--mass <mean>', "(default: the field's mean)", parseNumber),
      option('--lengths <sides>', "sides of the box (default: from the file's coordinates, or all 1)", parseNumbers),
      option('--shape <sides>', 'for text that is a bare list of values, last axis fastest', parseNumbers),
      option('--endpoint', 'the last sample of each axis repeats the first'),
    ],
    run: async (file, options) => (await import('./commands/import.ts')).importField(file, options),
  });
  addForCatalog(program, {
    usage: 'dump',
    summary: 'write the whole catalog to one archive',
    examples: ['dump --out catalog.rzs'],
    options: [option('--out <file>', 'the archive').default('catalog.rzs')],
    run: async (options) => (await import('./commands/archive.ts')).dump(options),
  });
  addForCatalog(program, {
    usage: 'restore <file>',
    summary: 'add an archive to a catalog that has none of its problems',
    examples: ['restore catalog.rzs --server head-node:50051'],
    run: async (file, options) => (await import('./commands/archive.ts')).restore(file, options),
  });
}

function addClusterCommands(program: Command): void {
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
      flag.logLevel(),
      ...flag.listening(),
      ...flag.nats(),
    ],
    run: async (options) => (await import('./commands/serve.ts')).serve(options),
  });
  add(program, {
    usage: 'worker',
    summary: "run a coordinator's jobs, from NATS",
    examples: ['worker --nats-url nats://head-node:4222', 'worker --nats-url nats://head-node:4222 --engine cuda'],
    options: [
      flag.natsUrl().makeOptionMandatory(),
      flag.threads(),
      flag.engine(),
      option('--idle-seconds <time>', 'exit after this long with no job', wholeNumberFrom(1)),
      flag.port('--http-port <port>', 'serve health and metrics here'),
      flag.logLevel(),
      ...flag.listening(),
      ...flag.nats(),
    ],
    run: async (options) => (await import('./commands/worker.ts')).worker(options),
  });
  addForCatalog(program, {
    usage: 'workers',
    summary: "list a coordinator's workers",
    examples: ['workers --server head-node:50051'],
    run: async (options) => (await import('./commands/campaigns.ts')).workers(options),
  });
}

function addToolCommands(program: Command): void {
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
    run: async (options) => (await import('./commands/reproduce.ts')).reproduce(options),
  });
  addForCatalog(program, {
    usage: 'doctor',
    summary: 'check the engines, the devices, and any connections given',
    examples: ['doctor', 'doctor --nats-url nats://head-node:4222 --server head-node:50051'],
    options: [flag.databaseUrl(), flag.natsUrl(), ...flag.nats()],
    run: async (options) => (await import('./commands/doctor.ts')).doctor(options),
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
    run: async (options) => (await import('./commands/bench.ts')).benchStep(options),
  });
}

export function buildProgram(): Command {
  const program = new Command('ritzscape')
    .description('Maps the steady states of the Cahn–Hilliard equation.')
    .version(packageVersion)
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();
  addCampaignCommands(program);
  addStateCommands(program);
  addFileCommands(program);
  addClusterCommands(program);
  addToolCommands(program);
  return withExamples(program, [
    'explore --preset zoo',
    'list',
    'export s-8d02b7c6e1 --out tube.npy',
    'explore --help',
  ]);
}
