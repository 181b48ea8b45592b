// Commands are imported only when they run, so that --help and small queries start at once.
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../model/errors.ts';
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
    .description('Maps the steady states of phase-field models, such as Cahn–Hilliard.')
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

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  return error instanceof InputError ? 2 : 1;
}

/** Runs one command. A failure is printed, and sets the exit code. */
export async function runCommand(words: string[]): Promise<void> {
  try {
    await buildProgram().parseAsync(words, { from: 'user' });
  } catch (error) {
    process.exitCode = exitCodeFor(error);
    if (!(error instanceof CommanderError)) console.error(`error: ${messageOf(error)}`);
    if (process.exitCode !== 0 && words.includes('--json')) {
      console.log(JSON.stringify({ error: { message: messageOf(error) } }));
    }
  }
}
