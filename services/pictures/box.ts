// The dashboard imports this too, so it must not need Node.
import type { Field } from '../model/problem.ts';

export interface Edge {
  ends: number[][];
  /** Whether it borders a wall. */
  isOfWall: boolean;
}

/** The twelve edges of a 3D box. */
export function boxEdges({ lengths, walls = [] }: Pick<Field, 'lengths' | 'walls'>): Edge[] {
  const corners = Array.from({ length: 8 }, (_, bits) => lengths.map((length, axis) => length * ((bits >> axis) & 1)));
  return lengths.flatMap((length, axis) =>
    corners
      .filter((corner) => corner[axis] === 0)
      .map((corner) => ({
        ends: [corner, corner.with(axis, length)],
        isOfWall: walls.some((isWall, other) => isWall && other !== axis),
      })),
  );
}
