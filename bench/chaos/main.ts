import { Command } from 'commander';
import { wholeNumberFrom } from '../../services/cli/arguments.ts';
import { interruption } from '../../services/cli/signals.ts';
import { cleanUp } from '../../test/support/processes.ts';
import { setup } from '../../test/support/system-packages.ts';
import { printReport } from './print.ts';
import { runChaos, type Storm } from './run.ts';

const { seed, faults } = new Command('npm run chaos --')
  .description('Disturbs a cluster at random, then compares its catalog with an undisturbed one.')
  .option('--seed <number>', 'fixes the faults and the campaign', wholeNumberFrom(0), 1)
  .option('--faults <count>', 'how many', wholeNumberFrom(1), 100)
  .parse()
  .opts<{ seed: number; faults: number }>();

// A developer's own settings must not point the run at a real catalog or server.
for (const name of Object.keys(process.env)) if (name.startsWith('RITZSCAPE_')) delete process.env[name];
setup();

const seconds = (): number => performance.now() / 1000;
let inflicted = 0;
function onStorm(storm: Storm): void {
  inflicted += storm.faults.length;
  const recovery = `recovered in ${storm.recoverySeconds.toFixed(1)} s`;
  console.log(`${seconds().toFixed(0)} s: ${inflicted}/${faults} faults, ${storm.runsFinished} more runs, ${recovery}`);
}

const report = await runChaos({ seed, faults, onStorm, signal: interruption() }).finally(cleanUp);
printReport(report, seconds());
// After a hang, calls are still waiting.
process.exit(report.problems.length === 0 ? 0 : 1);
