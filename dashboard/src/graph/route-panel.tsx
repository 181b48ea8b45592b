import { type ReactNode, useMemo } from 'react';
import { lowestRoute } from '../../../services/model/graph.ts';
import { minimizersOf, type StateGraph } from '../../../services/model/state-graph.ts';
import { describeSupport, type SupportedRoute } from '../../../services/model/transitions.ts';
import { useAddressValue } from '../address.ts';
import { API, useJson, withQuery } from '../api.ts';
import { Choice } from '../parts/controls.tsx';
import { Panel } from '../parts/layout.tsx';
import { CommandLine } from '../parts/notices.tsx';
import { pageKey } from '../parts/pager.tsx';
import { counted, number, typesetName } from '../text.ts';
import { TransitionTable } from './transition-table.tsx';

const PAGES = 'route';

/** They are in the URL. Until they are chosen, the route leads from the second lowest minimizer to the lowest. */
export function useRouteEnds(graph: StateGraph): { from: string; to: string; isChosen: boolean } {
  const ids = minimizersOf(graph).map(({ id }) => id);
  const [from, to] = [useAddressValue('from', graph.ends?.[0])[0], useAddressValue('to', graph.ends?.[1])[0]].map(
    (id) => (ids.includes(id) ? id : undefined),
  );
  return {
    from: from ?? (to === ids[1] ? ids[0] : ids[1]),
    to: to ?? (from === ids[0] ? ids[1] : ids[0]),
    isChosen: (from ?? to) !== undefined,
  };
}

function EndChoice({ label, graph, value }: { label: string; graph: StateGraph; value: string }): ReactNode {
  const [, choose] = useAddressValue(label.toLowerCase(), '', pageKey(PAGES));
  const options = minimizersOf(graph).map(({ id, name, energy }): [string, string] => [
    id,
    `${typesetName(name)}: ${number(energy, 7)}`,
  ]);
  return <Choice label={label} value={value} onChange={choose} options={options} />;
}

function Support({ from, to, barrier }: { from: string; to: string; barrier: number }): ReactNode {
  const known = useJson<SupportedRoute>(`/states/${from}/route/${to}`).data;
  if (!known) return undefined;
  return known.barrier < barrier
    ? `Other campaigns have lowered it to ${number(known.barrier, 6)}.`
    : describeSupport(known);
}

export function RoutePanel({ graph, campaignId }: { graph: StateGraph; campaignId?: string }): ReactNode {
  const { from, to } = useRouteEnds(graph);
  const route = useMemo(() => lowestRoute(graph.transitions, from, to), [graph, from, to]);
  const steps = route?.transitions ?? [];
  return (
    <Panel
      id="route"
      title="Lowest route"
      note={`The route whose highest saddle is lowest, by ${campaignId ? "this campaign's" : 'all known'} transitions.`}
    >
      <div className="row">
        <EndChoice label="From" graph={graph} value={from} />
        <EndChoice label="To" graph={graph} value={to} />
        {steps.length > 0 && graph.problem.dim < 4 && (
          <a
            className="button"
            href={API + withQuery(`/states/${from}/route/${to}/frames.tar`, { campaignId })}
            download={`${from}-${to}.tar`}
          >
            Frames for ParaView (.tar)
          </a>
        )}
      </div>
      {!route && <p className="warning">No known transitions join these two. A search between them may.</p>}
      {from === to && <p className="note">Choose two different minimizers.</p>}
      {route && steps.length > 0 && (
        <>
          <p>
            The barrier is at most <strong>{number(route.barrier, 6)}</strong>, from the first state up to the highest
            saddle, in {counted(steps.length, 'step')}. <Support from={from} to={to} barrier={route.barrier} />
          </p>
          <TransitionTable graph={graph} transitions={steps} name={PAGES} />
        </>
      )}
      {from !== to && <CommandLine words={`connect ${from} ${to}`} />}
    </Panel>
  );
}
