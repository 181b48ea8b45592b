import { describeProblem } from '../functional/describe.ts';
import { minimizersOf, type StateGraph } from '../model/state-graph.ts';
import type { Goal } from '../model/transitions.ts';
import { type Element, element, xmlText } from './xml.ts';

type Facts = Record<string, string | number>;

const NODE_KEYS = {
  ...{ name: 'string', energy: 'double', morphology: 'string', stability: 'string', morseIndex: 'int' },
  ...{ problemId: 'string', problem: 'string' },
};
const TRANSITION_KEYS = { saddleId: 'string', saddleEnergy: 'double', barrierUp: 'double', barrierDown: 'double' };

function keys(owner: string, types: Record<string, string>): Element[] {
  return Object.entries(types).map(([id, type]) =>
    element('key', { id, for: owner, 'attr.name': id, 'attr.type': type }),
  );
}

function data(facts: Facts): Element[] {
  return Object.entries(facts).map(([key, value]) => element('data', { key }, String(value)));
}

function nodesOf(graph: StateGraph, kind: Goal['kind']): Element[] {
  const where = { problemId: graph.problemId, problem: describeProblem(graph.problem) };
  return (kind === 'connect' ? minimizersOf(graph) : graph.states).map(
    ({ id, name, energy, morphology, stability, morseIndex }) =>
      element('node', { id }, ...data({ name, energy, morphology, stability, morseIndex, ...where })),
  );
}

function edgesOf({ transitions, edges }: StateGraph, kind: Goal['kind']): Element[] {
  if (kind === 'saddles') return edges.map(({ from, to }) => element('edge', { source: from, target: to }));
  return transitions.map(({ saddleId, energy, ends: [source, target], barriers: [barrierUp, barrierDown] }) =>
    element(
      'edge',
      { id: saddleId, source, target },
      ...data({ saddleId, saddleEnergy: energy, barrierUp, barrierDown }),
    ),
  );
}

/** Only the transitions between two of them stay. */
function lowestOf(graph: StateGraph, lowest?: number): StateGraph {
  const states = minimizersOf(graph).slice(0, lowest);
  const ids = new Set(states.map(({ id }) => id));
  return { ...graph, states, transitions: graph.transitions.filter(({ ends }) => ends.every((id) => ids.has(id))) };
}

/** Minimizers with their transitions, or all states with their downhill edges. Readers take one graph, so problems share it. */
export function encodeGraphml(name: string, kind: Goal['kind'], whole: readonly StateGraph[], lowest?: number): string {
  const graphs = kind === 'connect' && lowest ? whole.map((each) => lowestOf(each, lowest)) : whole;
  const graph = element('graph', { edgedefault: kind === 'connect' ? 'undirected' : 'directed' });
  // They can be too many to pass as arguments.
  graph.children = [
    ...data(name ? { campaign: name } : {}),
    ...graphs.flatMap((each) => nodesOf(each, kind)),
    ...graphs.flatMap((each) => edgesOf(each, kind)),
  ];
  return xmlText(
    element(
      'graphml',
      { xmlns: 'http://graphml.graphdrawing.org/xmlns' },
      ...keys('graph', { campaign: 'string' }),
      ...keys('node', NODE_KEYS),
      ...keys('edge', kind === 'connect' ? TRANSITION_KEYS : {}),
      graph,
    ),
  );
}
