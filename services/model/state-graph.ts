// One problem's graph, as it is drawn and exported. It is part of the JSON API: add to these names, never rename.
import type { State } from './catalog.ts';
import type { ProblemJson } from './problem-json.ts';
import type { Edge, Goal, Transition } from './transitions.ts';

export const GRAPH_KINDS: readonly Goal['kind'][] = ['connect', 'saddles'];

export type GraphState = Pick<
  State,
  'id' | 'name' | 'energy' | 'morphology' | 'stability' | 'morseIndex' | 'morseIndexIsLowerBound'
>;

export interface StateGraph {
  problemId: string;
  problem: ProblemJson;
  /** Lowest energy first. */
  states: GraphState[];
  transitions: Transition[];
  edges: Edge[];
  /** The two states that its campaign set out to join. */
  ends?: string[];
}

/** Marginal states count, since a way down can end on one. */
export function minimizersOf<Each extends Pick<State, 'stability'>>({ states }: { states: Each[] }): Each[] {
  return states.filter(({ stability }) => stability !== 'saddle');
}
