// `npm run compare`: checks that the working tree gives the same catalogs as an earlier commit, bit for bit.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { builtCommit, runCaseOnce } from './cache.mjs';
import { allCases } from './cases.mjs';
import { runCase } from './run-case.mjs';
import { verdictOn } from './verdict.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const NAMES = allCases().map(({ name }) => name);

const program = new Command('npm run compare --')
  .argument('<commit>', 'the commit to compare the working tree with')
  .argument('[cases...]', `some of: ${NAMES.join(', ')}`)
  .option('--whole', 'give the presets their own numbers of runs, but for the -full ones')
  .option('--verbose', 'show every kind of difference')
  .showHelpAfterError()
  .parse();
const [revision, chosen] = program.processedArgs;
const { whole, verbose } = program.opts();

for (const name of chosen) if (!NAMES.includes(name)) program.error(`error: there is no case "${name}"`);
const words = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`];
const commit = spawnSync('git', words, { cwd: ROOT, encoding: 'utf8' }).stdout?.trim();
if (!commit) program.error(`error: there is no commit "${revision}"`);
const earlier = builtCommit(ROOT, commit);

async function judge(each) {
  let side = revision;
  try {
    const before = await runCaseOnce(earlier, each);
    side = 'the working tree';
    return verdictOn(before, await runCase(ROOT, each.steps), each, verbose);
  } catch (error) {
    return { outcome: 'failed', note: `in ${side}, ${error.message}` };
  }
}

const counts = { same: 0, differs: 0, failed: 0, 'not compared': 0 };
for (const each of allCases(whole).filter(({ name }) => chosen.length === 0 || chosen.includes(name))) {
  const start = performance.now();
  const { outcome, note, details = [] } = await judge(each);
  const seconds = ((performance.now() - start) / 1000).toFixed(0);
  counts[outcome]++;
  console.log(`${each.name.padEnd(22)} ${outcome.padEnd(12)} ${seconds.padStart(3)} s  ${note}`);
  for (const line of details) console.log(`    ${line}`);
}
const totals = Object.entries(counts).map(([outcome, count]) => `${outcome}: ${count}`);
console.log(`\nAgainst ${commit.slice(0, 7)}, ${totals.join(', ')}`);
if (counts.differs > 0 || counts.failed > 0 || counts.same === 0) process.exitCode = 1;
