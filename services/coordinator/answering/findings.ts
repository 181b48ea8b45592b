import { readGallery } from '../../../db/operations/read-overviews.ts';
import { phaseDiagrams } from '../../landscape/survey/phase-diagram.ts';
import type { Comparison } from '../../model/catalog.ts';
import type { Coverage, PhaseDiagram, Verification } from '../../model/findings.ts';
import { coverageOf } from '../running/planner.ts';
import type { FieldReader } from './field-reader.ts';
import type { Reader } from './reader.ts';
import type { Views } from './views.ts';

/** What campaigns and states add up to. */
export class Findings {
  constructor(
    private readonly reader: Reader,
    private readonly fields: FieldReader,
    private readonly views: Views,
  ) {}

  async coverage(campaignId: string): Promise<Coverage[]> {
    return coverageOf(this.reader.queries, await this.reader.campaign(campaignId));
  }

  async phaseDiagrams(campaignId: string): Promise<PhaseDiagram[]> {
    const { scope } = await this.reader.campaign(campaignId);
    return phaseDiagrams(scope, await readGallery(this.reader.queries, campaignId));
  }

  async compare(firstId: string, secondId: string): Promise<Comparison> {
    const { l2, lInfinity, relativeEnergy, alignment } = await this.views.compare(firstId, secondId);
    return { l2, lInfinity, relativeEnergy, alignment };
  }

  async verify(stateId: string, signal?: AbortSignal): Promise<Verification> {
    const task = { state: await this.reader.state(stateId), field: await this.fields.field(stateId) };
    return this.fields.analyst.run('verifyState', task, signal);
  }
}
