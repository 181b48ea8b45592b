// Commands are imported only when they run, so that --help and small queries start at once.
import { Command } from 'commander';
import { packageVersion } from '../model/package.ts';
import { addCampaignCommands } from './usage/campaigns.ts';
import { addClusterCommands } from './usage/cluster.ts';
import { withExamples } from './usage/define.ts';
import { addFileCommands } from './usage/files.ts';
import { addSaddleCommands } from './usage/saddles.ts';
import { addStateCommands } from './usage/states.ts';
import { addToolCommands } from './usage/tools.ts';

export function buildProgram(): Command {
  const program = new Command('ritzscape')
    .description('Maps the steady states of the Cahn–Hilliard equation.')
    .version(packageVersion)
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();
  addCampaignCommands(program);
  addStateCommands(program);
  addSaddleCommands(program);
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
