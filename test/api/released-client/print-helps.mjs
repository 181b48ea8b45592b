// Prints the help of each given command. A process for each would take seconds in all, so the command's module is run
// again for each, under another URL.
import { pathToFileURL } from 'node:url';

// Each run adds its own listeners.
for (const stream of [process.stdout, process.stderr]) stream.setMaxListeners(0);

const [main, ...commands] = process.argv.slice(2);
for (const [at, command] of commands.entries()) {
  process.argv = [process.execPath, main, ...command.split(' ').filter(Boolean), '--help'];
  await import(`${pathToFileURL(main)}?${at}`);
  process.stdout.write('\0');
}
