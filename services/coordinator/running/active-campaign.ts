import type { CampaignRules } from '../../../db/operations/read-work.ts';

const PACE_WINDOW = 200;

/** What the coordinator keeps in memory while it works on a campaign. None of it must survive a crash. */
export class ActiveCampaign {
  /** The step of each run whose job is in the queue, by run index. */
  readonly submitted = new Map<number, number>();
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
