import { readTrace } from '../../../db/operations/read-runs.ts';
import { readStates } from '../../../db/operations/read-states.ts';
import { readImportedField } from '../../../db/operations/read-work.ts';
import type { Run } from '../../model/catalog.ts';
import type { HistoryPoint } from '../../model/outcomes.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { startingProblem } from '../../regimes/choose.ts';
import type { Recalled } from './analysis-thread.ts';
import type { Analyst } from './analyst.ts';
import type { Reader } from './reader.ts';
import { recentAnswers } from './recent.ts';

/** Runs' histories and networks. Most short runs keep neither, and since a run follows from its seed, they are trained again. */
export class Trainings {
  private readonly retrained = recentAnswers<Recalled>({ max: 16 });

  constructor(
    private readonly reader: Reader,
    private readonly analyst: Analyst,
  ) {}

  async of(run: Run): Promise<Recalled> {
    const kept = await readTrace(this.reader.queries, run.campaignId, run.index);
    if (kept || run.engine === undefined) return kept ?? { history: [] };
    return this.retrained(run.id, () => this.retrain(run));
  }

  async runWithHistory(id: string): Promise<Run & { history: HistoryPoint[] }> {
    const run = await this.reader.run(id);
    const { history, retrainedOn } = await this.of(run);
    const lengths = await this.startingBoxOf(run);
    return { ...run, ...(lengths && { lengths }), ...(retrainedOn && { retrainedOn }), history };
  }

  private async startingBoxOf(run: Run): Promise<number[] | undefined> {
    const { campaignId, problemId, seed, origin, sourceStateId } = run;
    const { reader } = this;
    const { problem } = await reader.problem(problemId);
    if (!problem.cell || origin === 'guess') return undefined;
    if (origin === 'imported') return (await readImportedField(reader.queries, campaignId, run.ownStart))?.lengths;
    if (sourceStateId) return (await readStates(reader.queries, { ids: [sourceStateId] })).items[0]?.problem.lengths;
    return startingProblem(problemFrom(problem), (await reader.campaign(campaignId)).settings, seed).domain.lengths;
  }

  private async retrain({ campaignId, problemId, seed, engine }: Run): Promise<Recalled> {
    const [{ settings }, { problem }] = await Promise.all([
      this.reader.campaign(campaignId),
      this.reader.problem(problemId),
    ]);
    return this.analyst.run('retrain', [{ problem: problemFrom(problem), settings, seed }, engine]);
  }
}
