import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import type { PhaseDiagram } from '../../../services/model/findings.ts';
import type { Transition } from '../../../services/model/transitions.ts';
import { barrierChart, barriersCsv } from '../../../services/pictures/swept-barriers.ts';
import { useAddressValue } from '../address.ts';
import { SLOW_MS, useJson, withQuery } from '../api.ts';
import { UPPER_BOUND } from '../graph/transition-table.tsx';
import { Choice } from '../parts/controls.tsx';
import { Panel } from '../parts/layout.tsx';
import { ChartView } from './chart-view.tsx';

export function SweptBarriers({ campaign: { id, problem, active } }: { campaign: Campaign }): ReactNode {
  const [, navigate] = useLocation();
  const [line, setLine] = useAddressValue('barriers', '0');
  const refresh = (): number | false => active && SLOW_MS;
  const diagrams = useJson<{ phaseDiagrams: PhaseDiagram[] }>(`/campaigns/${id}/phases`, refresh).data?.phaseDiagrams;
  const transitions = useJson<{ transitions: Transition[] }>(withQuery('/transitions', { campaignId: id }), refresh)
    .data?.transitions;
  if (!diagrams || !transitions?.length) return undefined;
  const diagram = diagrams[Number(line)] ?? diagrams[0];
  const chart = barrierChart(diagram, transitions, problem);
  const lines = diagrams.map(({ others }, place): [string, string] => [
    String(place),
    others.map(({ name, value }) => `${name} ${value}`).join(', '),
  ]);
  return (
    <Panel title={chart.title} note={UPPER_BOUND}>
      {lines.length > 1 && <Choice label="Line" value={line} onChange={setLine} options={lines} />}
      {chart.series.length === 0 ? (
        <p className="note">No two minimizers have been joined on this line.</p>
      ) : (
        <ChartView
          {...{ chart, height: 360, hint: 'Click a point to open its highest transition.' }}
          onOpen={(point) => navigate(`/transitions/${point.id}`)}
          csv={() => barriersCsv([diagram], transitions)}
        />
      )}
    </Panel>
  );
}
