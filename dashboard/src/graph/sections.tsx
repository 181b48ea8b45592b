// What the pages of a campaign, a problem and a state show of the graph.
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Campaign, State } from '../../../services/model/catalog.ts';
import { leaving } from '../../../services/model/graph.ts';
import type { StateGraph } from '../../../services/model/state-graph.ts';
import { isSweep } from '../../../services/model/sweep.ts';
import type { Edge } from '../../../services/model/transitions.ts';
import type { Graphs } from '../../../services/pictures/state-graph/read-graphs.ts';
import { PAGE_KEY, useAddressValue } from '../address.ts';
import { SLOW_MS, useJson, withQuery } from '../api.ts';
import { Choice } from '../parts/controls.tsx';
import { Panel } from '../parts/layout.tsx';
import { Loaded } from '../parts/notices.tsx';
import { pointTitle, typesetName } from '../text.ts';
import { ConnectionPanels, IndexPanel } from './graph-panels.tsx';
import { TransitionTable, UPPER_BOUND } from './transition-table.tsx';

export function CampaignGraph({ campaign: { id, scope, active } }: { campaign: Campaign }): ReactNode {
  const [problemId, setProblemId] = useAddressValue('problem', '', PAGE_KEY);
  const query = useJson<Graphs>(withQuery('/graph', { campaignId: id }), () => active && SLOW_MS);
  return (
    <Loaded query={query}>
      {({ kind, graphs }) => {
        const graph = graphs.find((each) => each.problemId === problemId) ?? graphs[0];
        const Panels = kind === 'connect' ? ConnectionPanels : IndexPanel;
        const options = graphs.map((each): [string, string] => [each.problemId, pointTitle(each.problem, scope)]);
        return (
          graph && (
            <Panels graph={graph} campaignId={id}>
              {isSweep(scope) && (
                <Choice label="Problem" value={graph.problemId} onChange={setProblemId} options={options} />
              )}
            </Panels>
          )
        );
      }}
    </Loaded>
  );
}

/** Edges are far cheaper to ask for than the graph, and most problems have none. */
function useEdges(problemId: string, refreshMs: number | false): Edge[] {
  return useJson<{ edges: Edge[] }>(withQuery('/edges', { problemId }), () => refreshMs).data?.edges ?? [];
}

function WithGraph({ problemId, children }: { problemId: string; children(graph: StateGraph): ReactNode }): ReactNode {
  const query = useJson<Graphs>(withQuery('/graph', { problemId }));
  return <Loaded query={query}>{({ graphs: [graph] }) => graph && children(graph)}</Loaded>;
}

export function ProblemGraphs({ id }: { id: string }): ReactNode {
  const edges = useEdges(id, SLOW_MS);
  if (edges.length === 0) return undefined;
  return (
    <WithGraph problemId={id}>
      {(graph) => {
        const sources = new Set(graph.edges.map(({ from }) => from));
        const hasHigher = graph.states.some((state) => state.morseIndex > 1 && sources.has(state.id));
        return (
          <>
            {graph.transitions.length > 0 && <ConnectionPanels graph={graph} />}
            {(hasHigher || graph.transitions.length === 0) && <IndexPanel graph={graph} />}
          </>
        );
      }}
    </WithGraph>
  );
}

function Links({ state: { id, stability, problemId }, graph }: { state: State; graph: StateGraph }): ReactNode {
  const over = graph.transitions.filter(({ saddleId }) => saddleId === id);
  const exits = graph.transitions.filter(({ ends }) => ends.includes(id)).map((each) => leaving(each, id));
  const below = new Set(graph.edges.filter(({ from }) => from === id).map(({ to }) => to));
  return (
    <>
      {over.length + exits.length > 0 && (
        <Panel title={stability === 'saddle' ? 'The transition over it' : 'Transitions from it'} note={UPPER_BOUND}>
          <TransitionTable graph={graph} transitions={[...over, ...exits]} name="transitions" />
          <p>
            {over.length > 0 ? (
              <Link href={`/transitions/${id}`}>Follow the path over this saddle</Link>
            ) : (
              <Link href={`/problems/${problemId}?from=${id}#route`}>Find the lowest route to another minimizer</Link>
            )}
          </p>
        </Panel>
      )}
      {over.length === 0 && below.size > 0 && (
        <Panel title="Downhill from it">
          <p className="row">
            {graph.states
              .filter((each) => below.has(each.id))
              .map((each) => (
                <Link key={each.id} href={`/states/${each.id}`}>
                  {typesetName(each.name)} (index {each.morseIndex})
                </Link>
              ))}
          </p>
        </Panel>
      )}
    </>
  );
}

export function StateLinks({ state }: { state: State }): ReactNode {
  const isLinked = useEdges(state.problemId, false).some(({ from, to }) => from === state.id || to === state.id);
  return (
    isLinked && <WithGraph problemId={state.problemId}>{(graph) => <Links state={state} graph={graph} />}</WithGraph>
  );
}
