import { type ReactNode, useCallback } from 'react';
import { csvLines } from '../../../services/formats/csv-rows.ts';
import { joinedGroups } from '../../../services/model/graph.ts';
import { type GraphState, minimizersOf, type StateGraph } from '../../../services/model/state-graph.ts';
import type { Goal } from '../../../services/model/transitions.ts';
import { drawByIndex } from '../../../services/pictures/state-graph/by-index.ts';
import { drawDisconnectivity } from '../../../services/pictures/state-graph/disconnectivity.ts';
import { useAddressValue } from '../address.ts';
import { API, withQuery } from '../api.ts';
import { morphologyColour } from '../parts/badges.tsx';
import { Choice } from '../parts/controls.tsx';
import { Panel } from '../parts/layout.tsx';
import { count, counted } from '../text.ts';
import { GraphView } from './graph-view.tsx';
import { RoutePanel, useRouteEnds } from './route-panel.tsx';
import { TransitionTable, UPPER_BOUND } from './transition-table.tsx';

const LOWEST_CHOICES = [10, 20, 50, 100, 200, 500, 1000];
const ZOOMS = [1, 2, 4, 8, 16];
/** With no more states than this, a zoom would show nothing new. */
const FEW = 12;

interface GraphProps {
  graph: StateGraph;
  /** Set if it shows only what this campaign found. */
  campaignId?: string;
  /** More controls. */
  children?: ReactNode;
}

function Downloads({
  graph,
  campaignId,
  kind,
  lowest,
}: GraphProps & { kind: Goal['kind']; lowest?: number }): ReactNode {
  const href = API + withQuery('/graph.graphml', { campaignId, problemId: graph.problemId, kind, lowest });
  return (
    <a className="button" href={href} download={`${campaignId ?? graph.problemId}.graphml`}>
      Graph (.graphml)
    </a>
  );
}

function useZoom(name: string): [number, (zoom: number) => void] {
  const [asked, set] = useAddressValue(name, '1');
  return [ZOOMS.find((each) => String(each) === asked) ?? 1, (zoom) => set(String(zoom))];
}

/** A row for each state that is drawn, with the ends that it leads down to. */
function graphCsv({ edges }: StateGraph, states: readonly GraphState[]): string {
  const rows = states.map((state) => ({
    ...state,
    downhillTo: edges.flatMap(({ from, to }) => (from === state.id ? [to] : [])).join(' '),
  }));
  return csvLines(['id', 'name', 'energy', 'morphology', 'morseIndex', 'downhillTo'], rows).join('');
}

function Zoom({ value, onChange }: { value: number; onChange(zoom: number): void }): ReactNode {
  const options = ZOOMS.map((each): [string, string] => [String(each), `${each}×`]);
  return <Choice label="Widen" value={String(value)} onChange={(each) => onChange(Number(each))} options={options} />;
}

function describeJoining(graph: StateGraph): string {
  const ids = minimizersOf(graph).map(({ id }) => id);
  const groups = joinedGroups(ids, graph.transitions);
  const found = counted(graph.transitions.length, 'transition');
  if (ids.length < 2) return `${found}, and ${counted(ids.length, 'minimizer')}.`;
  if (groups.length === 1)
    return `${found}, joining ${ids.length === 2 ? 'both' : `all ${count(ids.length)}`} minimizers.`;
  return `${found}. The ${count(ids.length)} minimizers fall into ${count(groups.length)} groups that no known transition joins, and the largest has ${count(groups[0].length)}.`;
}

export function ConnectionPanels({ graph, campaignId, children }: GraphProps): ReactNode {
  const [shown, setShown] = useAddressValue('lowest');
  const [zoom, setZoom] = useZoom('widen');
  const { from, to, isChosen } = useRouteEnds(graph);
  const total = minimizersOf(graph).length;
  const choices = LOWEST_CHOICES.filter((each) => each < total);
  const lowest = choices.find((each) => String(each) === shown);
  const draw = useCallback(
    (width: number) =>
      drawDisconnectivity(graph, morphologyColour, width, { lowest, between: isChosen ? [from, to] : [] }),
    [graph, lowest, isChosen, from, to],
  );
  return (
    <>
      <Panel title="Disconnectivity graph" note={`${describeJoining(graph)} ${UPPER_BOUND}`}>
        <div className="row">
          {children}
          {choices.length > 0 && (
            <Choice
              label="Minimizers"
              value={String(lowest ?? '')}
              onChange={setShown}
              options={[['', 'all'], ...choices.map((each): [string, string] => [String(each), `the lowest ${each}`])]}
            />
          )}
          {total > FEW && <Zoom value={zoom} onChange={setZoom} />}
          <Downloads graph={graph} campaignId={campaignId} kind="connect" lowest={lowest} />
        </div>
        <GraphView
          label="Disconnectivity graph"
          hint="Each line rises from a minimizer to the saddle where it meets a deeper one. Click either to open it."
          draw={draw}
          zoom={total > FEW ? zoom : 1}
          csv={() =>
            graphCsv(graph, [
              ...minimizersOf(graph).slice(0, lowest),
              ...graph.states.filter(({ morseIndex }) => morseIndex === 1),
            ])
          }
        />
      </Panel>
      {total > 1 && graph.transitions.length > 0 && <RoutePanel graph={graph} campaignId={campaignId} />}
      {graph.transitions.length > 0 && (
        <Panel title="Transitions" note="Lowest saddle first. Each has been followed down both of its sides.">
          <TransitionTable graph={graph} transitions={graph.transitions} name="transitions" />
        </Panel>
      )}
    </>
  );
}

export function IndexPanel({ graph, campaignId, children }: GraphProps): ReactNode {
  const [zoom, setZoom] = useZoom('widen-index');
  const draw = useCallback((width: number) => drawByIndex(graph, morphologyColour, width), [graph]);
  const { states, edges } = graph;
  return (
    <Panel
      title="States by Morse index"
      note={`${counted(states.length, 'state')} and ${counted(edges.length, 'downhill edge')}. Other states and edges may be unfound.`}
    >
      <div className="row">
        {children}
        {states.length > FEW && <Zoom value={zoom} onChange={setZoom} />}
        <Downloads graph={graph} campaignId={campaignId} kind="saddles" />
      </div>
      <GraphView
        label="States by Morse index"
        hint="Point at a state to mark its edges, and click to open it."
        draw={draw}
        zoom={states.length > FEW ? zoom : 1}
        csv={() => graphCsv(graph, states)}
      />
    </Panel>
  );
}
