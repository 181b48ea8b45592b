// The ridge before a polynomial's fall can be lower than a rough start's own energy, so a rough search gets a higher one.

import type { Graph } from '../../formula/graph.ts';
import type { Node, Term } from '../../formula/node.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem } from '../../model/problem.ts';

/** It begins this share of the way from the phases to the fence, and no state is moved that stays short of there. */
const FOOT = 0.3;
/** At the fence. The barrier between the phases is about 1/4. */
const HEIGHT = 2;
const LEAST_BREADTH = 0.1;

/** A density to add, in the reduced variables. It is 0 without a fence. */
export function rampartOf(problem: Problem, graph: Graph): Node {
  const { fields, general } = reduce(problem);
  const terms = (general?.fence ?? []).flatMap(({ min, max }, field) =>
    [-1, 1].map((side): Term => {
      const inner = Math.max(1, side * (fields[field].mass ?? 0));
      const breadth = Math.max(LEAST_BREADTH, (side > 0 ? max : -min) - inner);
      const beyond = graph.scale(side, graph.variable('field', field), -inner - FOOT * breadth);
      return [HEIGHT / ((1 - FOOT) * breadth) ** 2, graph.power(graph.max(beyond, graph.number(0)), 2)];
    }),
  );
  return graph.sum(terms);
}
