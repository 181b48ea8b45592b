import { readGuidedFinds, readLowestIds } from '../../../db/operations/read-lowest.ts';
import { readGallery } from '../../../db/operations/read-overviews.ts';
import { withMissed } from '../../landscape/survey/coverage.ts';
import { phaseDiagrams } from '../../landscape/survey/phase-diagram.ts';
import type { Comparison } from '../../model/catalog.ts';
import { ConflictError } from '../../model/errors.ts';
import type { Coverage, PhaseDiagram, Verification } from '../../model/findings.ts';
import { MAX_GRID_DIM } from '../../model/problem.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { isSweep } from '../../model/sweep.ts';
import { isConfined } from '../../model/walls.ts';
import { coverageOf } from '../running/planner.ts';
import type { Boundaries } from './boundaries.ts';
import type { FieldReader } from './field-reader.ts';
import { problemIdsOf } from './lowest.ts';
import type { Reader } from './reader.ts';
import type { Views } from './views.ts';

/** What campaigns and states add up to. */
export class Findings {
  constructor(
    private readonly reader: Reader,
    private readonly fields: FieldReader,
    private readonly views: Views,
    private readonly boundaries: Boundaries,
  ) {}

  async coverage(campaignId: string): Promise<Coverage[]> {
    const campaign = await this.reader.campaign(campaignId);
    const coverage = await coverageOf(this.reader.queries, campaign);
    const problemIds = coverage.map(({ problemId }) => problemId);
    const finds = await readGuidedFinds(this.reader.queries, problemIds);
    return coverage.map((each) => withMissed(each, finds.get(each.problemId) ?? []));
  }

  async phaseDiagrams(campaignId: string): Promise<PhaseDiagram[]> {
    const campaign = await this.reader.campaign(campaignId);
    if (!isSweep(campaign.scope)) return [];
    const winners = await readLowestIds(this.reader.queries, problemIdsOf(campaign), 'presumed', 1);
    const found = await readGallery(this.reader.queries, campaignId, undefined, [...winners.values()].flat());
    const diagrams = phaseDiagrams(campaign.scope, found);
    return campaign.problem.cell ? this.boundaries.within(campaign, diagrams, found) : diagrams;
  }

  async compare(firstId: string, secondId: string): Promise<Comparison> {
    const { l2, lInfinity, relativeEnergy, alignment } = await this.views.compare(firstId, secondId);
    return { l2, lInfinity, relativeEnergy, alignment };
  }

  async verify(stateId: string, signal?: AbortSignal): Promise<Verification> {
    const [state, field] = [await this.reader.state(stateId), await this.fields.field(stateId)];
    if (field.network || state.problem.dim > MAX_GRID_DIM)
      throw new ConflictError(
        `The flow needs a refined state on a whole grid, and ${stateId} is ${field.network ? 'a network' : 'a section'}. Export it, and import that.`,
      );
    if (isConfined(problemFrom(state.problem)))
      throw new ConflictError(
        `The finite differences of this check know only neutral walls in a box. To check ${stateId}, run: ritzscape converge ${stateId}`,
      );
    return this.fields.analyst.run('verifyState', [state, field], signal);
  }
}
