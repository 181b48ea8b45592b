import { type Command, Option } from 'commander';
import * as flag from '../flags.ts';

interface Definition {
  usage: string;
  summary: string;
  examples: string[];
  options?: Option[];
  run: Parameters<Command['action']>[0];
}

export function withExamples(command: Command, examples: readonly string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((each) => `  ritzscape ${each}`).join('\n')}`);
}

export function add(parent: Command, { usage, summary, examples, options = [], run }: Definition): Command {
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

export function addForCatalog(parent: Command, definition: Definition): void {
  add(parent, { ...definition, options: [...(definition.options ?? []), ...flag.connection()] }).hook(
    'preAction',
    chooseCatalog,
  );
}

export function option(flags: string, description: string, parse?: (text: string) => unknown): Option {
  return parse ? new Option(flags, description).argParser(parse) : new Option(flags, description);
}
