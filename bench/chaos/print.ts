import { KINDS, SERVICES } from './plan.ts';
import type { ChaosReport } from './run.ts';

const PROBLEMS_SHOWN = 20;

function spread(values: readonly number[], digits: number): string {
  const sorted = values.toSorted((a, b) => a - b).map((value) => value.toFixed(digits));
  return `least ${sorted[0]}, median ${sorted[sorted.length >> 1]}, most ${sorted.at(-1)}`;
}

export function printReport({ storms, ownExits, outcome, problems, logFolder }: ChaosReport, seconds: number): void {
  const faults = storms.flatMap((storm) => storm.faults);
  const rowOf = (name: string): object => {
    const own = faults.filter(({ target }) => target === name);
    const counts = KINDS.map((kind) => [kind, own.filter((fault) => fault.kind === kind).length]);
    return { ...Object.fromEntries(counts), 'exited by itself': ownExits[name] };
  };
  console.table(Object.fromEntries(SERVICES.map((name) => [name, rowOf(name)])));
  console.log(`Came through ${faults.length} faults in ${storms.length} storms, in ${seconds.toFixed(0)} s.`);
  if (storms.length > 0) {
    const runs = storms.map(({ runsFinished }) => runsFinished);
    const recoveries = storms.map(({ recoverySeconds }) => recoverySeconds);
    const perFault = runs.reduce((total, each) => total + each) / faults.length;
    console.log(`Runs finished from one storm to the next: ${spread(runs, 0)}; ${perFault.toFixed(1)} a fault.`);
    console.log(`Seconds to recover: ${spread(recoveries, 1)}.`);
    console.log(`Storms that outlasted the work: ${storms.filter(({ runsPending }) => runsPending === 0).length}.`);
  }
  if (outcome) {
    const { campaign, states } = outcome;
    const saddles = states.filter(({ stability }) => stability === 'saddle').length;
    console.log(
      `${campaign.runs.total} runs, ${campaign.runs.failed} failed; ${states.length} states, ${saddles} of them saddles.`,
    );
  }
  if (problems.length === 0) console.log('Every run is counted once, and the catalog equals the undisturbed one.');
  else console.error(`FAILED:\n${problems.slice(0, PROBLEMS_SHOWN).join('\n')}\nThe logs are in ${logFolder}`);
}
