// What a campaign of `follow` has found.
import { type ReactNode, useMemo } from 'react';
import { Link } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import {
  bifurcationsOf,
  type Continuation,
  type CurvePoint,
  curveName,
  curvesOf,
  END_WORDS,
  eventName,
  type Following,
  pointIn,
} from '../../../services/model/continuation.ts';
import { jsonOf, problemFrom } from '../../../services/model/problem-json.ts';
import { problemAt } from '../../../services/model/sweep.ts';
import { bifurcationCharts, continuationCsv } from '../../../services/pictures/bifurcation-diagram.ts';
import { useAddressValue } from '../address.ts';
import { LIVE_MS, useJson } from '../api.ts';
import { FieldView } from '../fields/field-view.tsx';
import { FieldSwitch } from '../fields/shown-field.tsx';
import { Facts, Panel, Table } from '../parts/layout.tsx';
import { CommandLine, Loaded } from '../parts/notices.tsx';
import { Pages } from '../parts/pager.tsx';
import { capitalized, number } from '../text.ts';
import { ChartView } from './chart-view.tsx';

interface FoundProps {
  campaign: Campaign;
  found: Continuation;
}

function PointPanel({ campaign, found, point }: FoundProps & { point: CurvePoint }): ReactNode {
  const { name, switches = [] } = campaign.scope.following as Following;
  const problem = useMemo(
    () => jsonOf(problemAt(problemFrom(campaign.problem), { [name]: point.value })),
    [campaign.problem, name, point.value],
  );
  const fork = 1 + bifurcationsOf(found).findIndex(({ pointId }) => pointId === point.id);
  return (
    <Panel title={`Point ${point.id}`}>
      <FieldSwitch problem={problem} />
      <FieldView path={`/campaigns/${campaign.id}/points/${point.id}`} problem={problem} />
      <Facts
        of={{
          [`Value of ${name}`]: number(point.value, 8),
          Energy: number(point.energy, 9),
          'Morse index': `${point.morseIndexIsLowerBound ? 'at least ' : ''}${point.morseIndex}`,
          Grid: point.grid.join(' × '),
          State: point.stateId && <Link href={`/states/${point.stateId}`}>{point.stateId}</Link>,
        }}
      />
      {!point.stateId && <CommandLine words={`follow ${campaign.id} --open ${point.id}`} />}
      {fork > 0 && !switches.includes(fork) && <CommandLine words={`follow ${campaign.id} --switch ${fork}`} />}
    </Panel>
  );
}

function Panels({ campaign, found }: FoundProps): ReactNode {
  const { name } = campaign.scope.following as Following;
  const [chosenId, choose] = useAddressValue('point');
  const charts = useMemo(() => bifurcationCharts(campaign, found), [campaign, found]);
  const point = pointIn(found, chosenId) ?? found.branch[0];
  if (!point) return <p className="note">It has no point{campaign.active && ' yet'}.</p>;
  const curves = curvesOf(found);
  const events = curves.flatMap((curve) => curve.events.map((event) => ({ event, curve, id: event.pointId })));
  return (
    <>
      <Panel title="Bifurcation diagram" note="Stable parts are solid, and unstable ones dashed.">
        <div className="columns">
          {charts.map((chart) => (
            <ChartView
              key={chart.title}
              {...{ chart, height: 380, chosenId: point.id, hint: 'Click a point to see its field.' }}
              onOpen={({ id = '' }) => choose(id)}
              csv={() => continuationCsv(name, found)}
            />
          ))}
        </div>
      </Panel>
      <div className="columns">
        <PointPanel campaign={campaign} found={found} point={point} />
        <Panel title="Events" note={events.length === 0 ? 'No fold or bifurcation has been found.' : undefined}>
          {events.length > 0 && (
            <Pages name="events" items={events} size={10} noun="events">
              {(page) => (
                <Table
                  rows={page}
                  columns={[
                    ['Event', ({ event, id }) => <Link href={`?point=${id}`}>{eventName(found, event)}</Link>],
                    ['On', ({ curve }) => <span className="wraps">{curveName(curve)}</span>],
                    [name, ({ event }) => number(event.value, 7), 'numeric'],
                    ['Energy', ({ event }) => number(event.energy, 8), 'numeric'],
                    ['Modes', ({ event }) => event.modes, 'numeric'],
                  ]}
                />
              )}
            </Pages>
          )}
          {curves.map((curve) => (
            <p key={curveName(curve)} className={curve.ends.includes('stuck') ? 'warning' : 'note'}>
              {capitalized(curveName(curve))}: at one end it {END_WORDS[curve.ends[0]]}, and at the other it{' '}
              {END_WORDS[curve.ends[1]]}.
            </p>
          ))}
        </Panel>
      </div>
    </>
  );
}

export function ContinuationPanels({ campaign }: { campaign: Campaign }): ReactNode {
  const query = useJson<Continuation>(`/campaigns/${campaign.id}/continuation`, () => campaign.active && LIVE_MS);
  return <Loaded query={query}>{(found) => <Panels campaign={campaign} found={found} />}</Loaded>;
}
