// Walls as terms of the density. Each face has an array of its area for each unit of volume, which is 0 away from it.

import type { Graph } from '../../formula/graph.ts';
import type { Node, Term } from '../../formula/node.ts';
import { reduce } from '../../functional/reduced.ts';
import { wallTermsOf } from '../../functional/typed/wall-terms.ts';
import type { Problem } from '../../model/problem.ts';

/**
 * In the user's variables. With `grip`, a held value is a spring of that many widths' stiffness: about 1 stands for the
 * half cell between a wall and an even grid's first sample.
 */
export function wallDensity(problem: Problem, graph: Graph, areaOf: (face: string) => Node, grip: number = 0): Node {
  const { fields, unit, width, wetting } = reduce(problem);
  const terms = wallTermsOf(problem, graph, wetting).map(({ face, energy, held }) => {
    const springs = [...held].map(
      ([field, value]): Term => [
        (grip * unit * width) / fields[field].half ** 2,
        graph.power(graph.subtract(graph.variable('field', field), value), 2),
      ],
    );
    return graph.select(areaOf(face), graph.product(areaOf(face), graph.sum([[1, energy], ...springs])));
  });
  return graph.add(...terms);
}
