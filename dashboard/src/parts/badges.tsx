import type { ReactNode } from 'react';
import { type Campaign, finishedRuns } from '../../../services/model/catalog.ts';
import type { Morphology } from '../../../services/model/choices.ts';
import { describeStability, describeStatus } from '../../../services/model/describe.ts';

export function Badge({ kind, children }: { kind: string; children?: ReactNode }): ReactNode {
  return (
    <span className="badge" data-kind={kind}>
      {children ?? kind}
    </span>
  );
}

export function StabilityBadge({ state }: { state: Parameters<typeof describeStability>[0] }): ReactNode {
  return (
    <Badge kind={state.stability}>
      {state.stability === 'unknown' && 'stability '}
      {describeStability(state)}
    </Badge>
  );
}

export function StatusBadge({ campaign }: { campaign: Campaign }): ReactNode {
  return <Badge kind={describeStatus(campaign)} />;
}

export function morphologyColour(morphology: Morphology): string {
  return `var(--${morphology})`;
}

export function Swatch({ morphology }: { morphology: Morphology }): ReactNode {
  return <span className="swatch" style={{ background: morphologyColour(morphology) }} />;
}

export function CampaignProgress({ campaign: { runs } }: { campaign: Campaign }): ReactNode {
  return <progress aria-label="Runs ended" value={finishedRuns(runs)} max={runs.total} />;
}
