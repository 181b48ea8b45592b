// What each wall adds to a formula, in the user's variables.

import type { Graph } from '../../formula/graph.ts';
import { lower } from '../../formula/lower.ts';
import type { Node } from '../../formula/node.ts';
import type { Problem } from '../../model/problem.ts';
import { faceOf, RIM, wallEntries } from '../../model/walls.ts';
import { namesIn } from '../names-in.ts';

export interface WallTerm {
  face: string;
  /** For each unit of area. */
  energy: Node;
  /** By field, the value that the wall holds it at. */
  held: Map<number, Node>;
}

/** The two phases that a contact angle lies between, and the tension of their interface. */
export interface Wetting {
  centre: number;
  half: number;
  tension: number;
}

/** −γ cos θ (3u − u³)/4. It has no slope at the phases, which therefore stay where they are. */
function wettingEnergy(graph: Graph, { centre, half, tension }: Wetting, degrees: number): Node {
  const u = graph.scale(1 / half, graph.variable('field', 0), -centre / half);
  const size = (tension * Math.sin(((90 - degrees) * Math.PI) / 180)) / 4;
  return graph.subtract(graph.scale(size, graph.power(u, 3)), graph.scale(3 * size, u));
}

export function wallTermsOf(problem: Problem, graph: Graph, wetting?: Wetting): WallTerm[] {
  const names = namesIn(problem);
  return wallEntries(problem).map(([face, { energy = '0', contactAngle, value = {} }]) => {
    const { axis, isHigh } = faceOf(face);
    const position = problem.domain.lengths.map((length, each) =>
      face !== RIM && each === axis ? graph.number(isHigh ? length : 0) : graph.variable('position', each),
    );
    const onFace = (text: string): Node => graph.substituted([lower(text, names, graph).node], { position })[0];
    const held = names.fields.flatMap((name, field) =>
      Object.hasOwn(value, name) ? [[field, onFace(value[name])] as const] : [],
    );
    return {
      face,
      energy: contactAngle === undefined ? onFace(energy) : wettingEnergy(graph, wetting as Wetting, contactAngle),
      held: new Map(held),
    };
  });
}
