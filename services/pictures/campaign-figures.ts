// A campaign's charts as files, for the command and for HTTP.

import { describeProblem } from '../functional/describe.ts';
import { ConflictError } from '../model/errors.ts';
import type { Catalog } from '../wire/service.ts';
import { bifurcationCharts, continuationCsv } from './bifurcation-diagram.ts';
import { chartsSvg } from './chart/svg.ts';
import { boundariesCsv } from './phase-map/boundaries.ts';
import { readSweep } from './phase-map/read-sweep.ts';
import { phaseMapSvg } from './phase-map/svg.ts';
import { readGraphs } from './state-graph/read-graphs.ts';
import { graphSvg } from './state-graph/svg.ts';
import { barrierChart, barriersCsv } from './swept-barriers.ts';

export const FIGURE_FORMATS = ['svg', 'csv'] as const;
export type Figure = (catalog: Catalog, id: string, format: (typeof FIGURE_FORMATS)[number]) => Promise<string>;

export const bifurcationFigure: Figure = async (catalog, id, format) => {
  const [campaign, found] = [await catalog.campaign(id), await catalog.continuation(id)];
  if (found.branch.length === 0)
    throw new ConflictError(`Campaign ${id} has no point yet. "ritzscape runs ${id}" says why.`);
  return format === 'csv'
    ? continuationCsv(String(campaign.scope.following?.name), found)
    : chartsSvg(bifurcationCharts(campaign, found), describeProblem(campaign.problem));
};

export const barrierFigure: Figure = async (catalog, id, format) => {
  const transitions = await catalog.transitions({ campaignId: id });
  const { campaign, diagrams } = await readSweep(catalog, id);
  const charts = diagrams
    .map((each) => barrierChart(each, transitions, campaign.problem))
    .filter(({ series }) => series.length > 0);
  if (charts.length === 0)
    throw new ConflictError(
      campaign.scope.goal
        ? `Campaign ${id} has joined no two minimizers, so it has no barriers. "ritzscape runs ${id}" says how its searches ended.`
        : `Campaign ${id} has no barriers. Run "ritzscape connect ${id}", and export the campaign that it starts.`,
    );
  return format === 'csv'
    ? barriersCsv(diagrams, transitions)
    : chartsSvg(charts, describeProblem(campaign.problem, campaign.scope));
};

export const phaseFigure: Figure = async (catalog, id, format) => {
  const { campaign, diagrams } = await readSweep(catalog, id);
  return format === 'csv' ? boundariesCsv(diagrams) : phaseMapSvg(campaign, diagrams);
};

export const CAMPAIGN_FIGURES: Record<'continuation' | 'phases' | 'graph' | 'barriers', Figure> = {
  ...{ continuation: bifurcationFigure, phases: phaseFigure, barriers: barrierFigure },
  graph: async (catalog, id) => graphSvg(await readGraphs(catalog, { campaignId: id })),
};
