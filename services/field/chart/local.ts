// Interpolation by a polynomial through the few nearest samples, for fields that no mirror continues smoothly.

import { interpolator } from './quadrature.ts';

const POINTS = 8;

export interface Stencil {
  indexes: number[];
  shares: number[];
}

export function cellCentres(side: number, length: number): number[] {
  return Array.from({ length: side }, (_, index) => ((index + 0.5) * length) / side);
}

/** The nodes ascend. With a `period` they repeat, and are evenly spaced from 0. */
export function stencilsOn(nodes: readonly number[], period?: number): (point: number) => Stencil {
  const count = Math.min(POINTS, nodes.length);
  const known = new Map<number, ReturnType<typeof interpolator>>();
  const nodeAt = (index: number): number => (period ? (index * period) / nodes.length : nodes[index]);
  return (point) => {
    const below = period ? Math.floor((point * nodes.length) / period) : nodes.findLastIndex((node) => node <= point);
    const centred = below + 1 - (count >> 1);
    const first = period ? centred : Math.max(0, Math.min(nodes.length - count, centred));
    const places = Array.from({ length: count }, (_, at) => first + at);
    const sharesAt = known.get(first) ?? interpolator(places.map(nodeAt));
    known.set(first, sharesAt);
    return { indexes: places.map((place) => (place + 8 * nodes.length) % nodes.length), shares: sharesAt(point) };
  };
}

/** A row for each point. */
export function localMatrix(nodes: readonly number[], points: readonly number[]): number[][] {
  const stencilAt = stencilsOn(nodes);
  return points.map((point) => {
    const { indexes, shares } = stencilAt(point);
    return nodes.map((_, index) => shares[index - indexes[0]] ?? 0);
  });
}
