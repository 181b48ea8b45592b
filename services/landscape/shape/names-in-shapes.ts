// The pieces of a state in a shape. No turn changes them.

import { isNearlyUniform } from '../../energy/uniform.ts';
import { neighbours } from '../../field/indexing.ts';
import { interfaceLevel, rangeOf } from '../../field/statistics.ts';
import { depthsOn } from '../../functional/outline.ts';
import { functionalOf } from '../../functional/registry.ts';
import { plural } from '../../model/describe.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { listed } from '../../model/shape-names.ts';
import type { Topology } from '../../model/topology.ts';
import { strongestOf, UNIFORM } from './classify.ts';
import { solePhase } from './wall-names.ts';

/** Of the range. Samples this near the dividing level may lie on either side of a round interface. */
const BLUR = 0.1;
const NOUNS = {
  disc: { layers: (count: number) => `${count} concentric rings`, lining: 'ring', piece: 'droplet' },
  ball: { layers: (count: number) => `onion of ${count} layers`, lining: 'shell', piece: 'domain' },
  cylinder: { layers: (count: number) => `${count} concentric tubes`, lining: 'tube', piece: 'domain' },
  other: { layers: (count: number) => `${count} nested layers`, lining: 'film', piece: 'domain' },
};

interface Piece {
  isHigh: boolean;
  size: number;
  /** How many of its samples lie beside the rim. */
  onRim: number;
}

/** `depths` are in cells, below the rim. */
function piecesOf({ shape, values, walls }: ReducedField, level: number, depths: Float64Array): Piece[] {
  const steps = shape.flatMap((_, axis) =>
    [1, -1].map((step) => ({ axis, step, next: neighbours(shape, axis, step) })),
  );
  const isTaken = depths.map((depth) => Number(depth < 0));
  const pieces: Piece[] = [];
  for (let first = 0; first < values.length; first++) {
    if (isTaken[first]) continue;
    const [isHigh, members] = [values[first] > level, [first]];
    isTaken[first] = 1;
    for (const at of members)
      for (const { axis, step, next } of steps) {
        const isThroughWall = walls?.[axis] && step * (next[at] - at) < 0;
        if (isThroughWall || isTaken[next[at]] || values[next[at]] > level !== isHigh) continue;
        isTaken[next[at]] = 1;
        members.push(next[at]);
      }
    pieces.push({ isHigh, size: members.length, onRim: members.filter((at) => depths[at] < 1).length });
  }
  return pieces;
}

/** How often the phase changes, going through the samples from the rim inwards. */
function changesInwards({ values }: ReducedField, level: number, blur: number, depths: Float64Array): number {
  const clear = [...values.keys()].filter((at) => depths[at] >= 0 && Math.abs(values[at] - level) > blur);
  const signs = clear.sort((a, b) => depths[a] - depths[b]).map((at) => values[at] > level);
  return signs.filter((sign, place) => place > 0 && sign !== signs[place - 1]).length;
}

/** Its `label` is its whole description. */
export function topologyInShape(problem: Problem, whole: ReducedField): Topology {
  if (isNearlyUniform(whole)) return UNIFORM;
  const field = strongestOf(whole);
  const { shape, lengths, values } = field;
  const depths = depthsOn(problem, shape).map((depth) => (depth * shape[0]) / lengths[0]);
  const within = values.filter((_, at) => depths[at] >= 0);
  const [level, { min, max }] = [interfaceLevel(within), rangeOf(within)];
  const pieces = piecesOf(field, level, depths);
  const nouns = NOUNS[problem.domain.shape ?? 'other'];
  const nameOf = (isHigh: boolean): string =>
    problem.fields.length > 1 ? (isHigh ? 'high' : 'low') : functionalOf(problem).phaseNames[Number(isHigh)];
  const touching = pieces.filter(({ onRim }) => onRim > 0);
  if (changesInwards(field, level, BLUR * (max - min), depths) === pieces.length - 1 && touching.length === 1) {
    const phase = pieces.length === 2 && 2 * touching[0].size < within.length ? solePhase(within) : undefined;
    const label =
      phase === undefined
        ? `${nouns.layers(pieces.length)}, ${nameOf(touching[0].isHigh)} on the rim`
        : `${nameOf(phase === 1)}, with a boundary layer on the rim`;
    return { ...UNIFORM, morphology: 'lamellar', count: pieces.length - 1, label };
  }
  const isHigh = 2 * within.filter((value) => value > level).length <= within.length;
  const lesser = pieces.filter((piece) => piece.isHigh === isHigh);
  const caps = lesser.filter(({ onRim }) => onRim > 0).length;
  const parts = [
    ...(caps > 0 ? [`${touching.length === 1 ? `a ${nouns.lining}` : plural(caps, 'domain')} on the rim`] : []),
    ...(lesser.length > caps ? [`${plural(lesser.length - caps, nouns.piece)} inside`] : []),
  ];
  const label = `${listed(parts)}, ${nameOf(isHigh)}`;
  return { ...UNIFORM, morphology: 'mixed', count: pieces.length, label };
}
