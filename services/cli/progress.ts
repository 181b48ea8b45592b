import { describePoint } from '../functional/describe.ts';
import { type Campaign, finishedRuns, type State } from '../model/catalog.ts';
import { describeEnergy, describeStability, duration, plural } from '../model/describe.ts';
import { NATS_AWAY } from '../model/pulse.ts';
import { isSweep, type Scope } from '../model/sweep.ts';

const BAR_WIDTH = 24;
const ALL_ANNOUNCED = 20;
/** A log file gets a line this often, where a terminal redraws one. */
const LOG_INTERVAL_MS = 5000;

/** Shows a campaign's progress on standard error. */
export class Progress {
  private loggedAt = performance.now();
  private readonly announced = new Set<string>();
  private readonly lowest = new Map<string, number>();
  private lastNote?: string;

  /** Prints a line, unless it would repeat the last. */
  note(text: string): void {
    if (text === this.lastNote) return;
    this.lastNote = text;
    this.clear();
    console.error(text);
  }

  announce(state: State, scope: Scope): void {
    if (this.announced.has(state.id)) return;
    this.announced.add(state.id);
    if (this.announced.size === ALL_ANNOUNCED + 1) this.note('  From here on, only a new lowest state is named.');
    const isLowest = !(state.energy >= Number(this.lowest.get(state.problemId)));
    if (isLowest) this.lowest.set(state.problemId, state.energy);
    if (!isLowest && this.announced.size > ALL_ANNOUNCED) return;
    this.clear();
    const where = isSweep(scope) ? ` at ${describePoint(state.problem, scope)}` : '';
    console.error(`  found ${state.name}${where}: ${describeEnergy(state)}, ${describeStability(state)}`);
  }

  update({ runs, stateCount, secondsLeft, waitingForWorkers, waitingReason }: Campaign): void {
    if (waitingReason === NATS_AWAY) this.note(waitingReason);
    else if (waitingForWorkers)
      this.note(
        `Waiting for workers. ${waitingReason ? `${waitingReason} ` : ''}Start one with: ritzscape worker --nats-url URL`,
      );
    else this.lastNote = undefined;
    const finished = finishedRuns(runs);
    const filled = Math.floor((BAR_WIDTH * finished) / (runs.total || 1));
    const parts = [`${finished}/${runs.total} runs`, plural(stateCount, 'state')];
    if (runs.failed > 0) parts.push(`${runs.failed} failed`);
    if (secondsLeft !== undefined) parts.push(`${duration(secondsLeft)} left`);
    const line = `${'█'.repeat(filled).padEnd(BAR_WIDTH, '░')} ${parts.join(', ')}`;
    if (process.stderr.isTTY) {
      process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    } else if (performance.now() - this.loggedAt >= LOG_INTERVAL_MS) {
      this.loggedAt = performance.now();
      console.error(line);
    }
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
