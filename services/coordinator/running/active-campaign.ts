import type { CampaignRules, PendingRun } from '../../../db/operations/read-work.ts';

const PACE_WINDOW = 200;

/** What the coordinator keeps in memory while it works on a campaign. None of it must survive a crash. */
export class ActiveCampaign {
  /** Each run whose job is in the queue, by its index. */
  readonly submitted = new Map<number, PendingRun>();
  needsSettling = true;
  private readonly finishTimes: number[] = [performance.now()];

  constructor(
    readonly id: string,
    readonly rules: CampaignRules,
  ) {}

  noteFinishedRun(): void {
    if (this.finishTimes.push(performance.now()) > PACE_WINDOW) this.finishTimes.shift();
  }

  /** From the pace of the latest runs; unknown until a few have ended. */
  secondsFor(runs: number): number | undefined {
    const finished = this.finishTimes.length - 1;
    return finished < 3 ? undefined : (runs * (performance.now() - this.finishTimes[0])) / finished / 1000;
  }
}
