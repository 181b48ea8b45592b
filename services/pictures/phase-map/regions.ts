import { overlap } from './lines.ts';
import { type Piece, spanAt } from './pieces.ts';

export type Point = [x: number, y: number];

/** A connected part of the map in which one phase is the lowest. */
export interface Region {
  name: string;
  pieces: Piece[];
}

export interface Edge {
  ends: [Point, Point];
  /** The one on its left or below it, and the other. */
  phases: string[];
}

/** Lengths below this share of the values themselves are rounding. */
const ROUNDING = 1e-12;

/** The edge that the first piece has on its right or its top, and shares with the second. */
function sharedEdge(first: Piece, second: Piece): [Point, Point] | undefined {
  const [bottom, top] = [Math.max(first.low.y, second.low.y), Math.min(first.high.y, second.high.y)];
  const slack = ROUNDING * Math.max(...[first.low, first.high].flatMap(({ from, to }) => [from, to].map(Math.abs)));
  if (first.high.y === second.low.y) {
    if (overlap(first.high, second.low) <= slack) return undefined;
    return [
      [Math.max(first.high.from, second.low.from), top],
      [Math.min(first.high.to, second.low.to), top],
    ];
  }
  if (bottom >= top) return undefined;
  const [start, end] = [bottom, top].map((y): Point => [spanAt(first, y).to, y]);
  return [start, end].every(([x, y]) => Math.abs(spanAt(second, y).from - x) <= slack) ? [start, end] : undefined;
}

/** Joins the pieces that touch and have one name, and gives the edges between those that differ. */
export function joinPieces(bands: readonly Piece[][]): { regions: Region[]; edges: Edge[] } {
  const regionOf = new Map(bands.flat().map((piece) => [piece, { name: piece.name, pieces: [piece] }]));
  const join = (kept?: Region, other?: Region): void => {
    if (!kept || !other || kept === other) return;
    kept.pieces.push(...other.pieces);
    for (const piece of other.pieces) regionOf.set(piece, kept);
  };
  const edges: Edge[] = [];
  for (const [index, band] of bands.entries()) {
    const near = [...band, ...(bands[index + 1] ?? [])];
    for (const first of band) {
      for (const second of near) {
        const edge = first !== second && sharedEdge(first, second);
        if (!edge) continue;
        if (first.name === second.name) join(regionOf.get(first), regionOf.get(second));
        else edges.push({ ends: edge, phases: [first.name, second.name] });
      }
    }
  }
  return { regions: [...new Set(regionOf.values())], edges };
}
