// Common names, from the group and the topology alone.

import { rangeOf } from '../../field/statistics.ts';
import type { Cell } from '../../model/crystal.ts';
import { fastSize } from '../../model/grid.ts';
import type { Topology } from '../../model/topology.ts';
import { classify } from '../shape/classify.ts';
import { type Rows, spanOf } from './metric.ts';
import { fieldAlong, leadingWavelength, sidesAlong } from './peaks.ts';
import type { Structure } from './structure.ts';

/**
 * Where the phases are parted, from the mean (0) to midway between the extremes (1), until a name fits. The struts of a
 * weak network are fainter than its nodes, and show only at the second.
 */
const LEVELS = [1, 0.5];
const SAMPLES_PER_WAVE = 16;
const MOST_SAMPLES = 96;
const CLOSE_PACKED = 1.633;
const RATIO_SLACK = 0.2 / CLOSE_PACKED;

interface Traits extends Pick<Topology, 'morphology' | 'hasJunctions'> {
  /** These two are for each conventional cell. */
  pieces: number;
  euler: number;
  /** Whether each phase is in one piece. */
  isSingle: boolean;
  cell: Cell;
}

type Rule = [name: string, group: number, fits: (traits: Traits) => boolean];

function droplets(count: number): Rule[2] {
  return ({ morphology, pieces }) => morphology === 'droplet' && pieces === count;
}

/** Far from its usual c/a, a group holds other packings of as many spheres. */
function stacked(count: number, ratio: number): Rule[2] {
  return (traits) => {
    const [a, , c] = traits.cell.lengths;
    return droplets(count)(traits) && Math.abs(c / a / ratio - 1) < RATIO_SLACK;
  };
}

/** By the Euler characteristic of the interface, which parts one network from two. */
function network(characteristic: number): Rule[2] {
  return ({ morphology, euler }) => morphology === 'bicontinuous' && euler === characteristic;
}

const PLANE_RULES: Rule[] = [
  ['hexagonal', 17, droplets(1)],
  ['square', 11, (traits) => droplets(1)(traits) || (Boolean(traits.hasJunctions) && traits.pieces === 2)],
];

const SPACE_RULES: Rule[] = [
  ['bcc', 229, droplets(2)],
  ['fcc', 225, droplets(4)],
  ['hcp', 194, stacked(2, CLOSE_PACKED)],
  ['simple cubic', 221, droplets(1)],
  ['A15', 223, droplets(8)],
  ['σ', 136, stacked(30, 0.525)],
  ['C14', 194, stacked(12, CLOSE_PACKED)],
  ['C15', 227, droplets(24)],
  ['Z', 191, stacked(7, 1)],
  ['single gyroid', 214, network(-8)],
  ['double gyroid', 230, network(-16)],
  ['double diamond', 224, network(-4)],
  ['Fddd', 70, (traits) => network(-16)(traits) && traits.isSingle],
];

function traitsOf({ peaks, edges, cell }: Structure, box: Rows, share: number): Traits {
  const wavelength = leadingWavelength(peaks);
  const shape = sidesAlong(peaks, box).map((side) =>
    fastSize(Math.min(MOST_SAMPLES, (SAMPLES_PER_WAVE * side) / wavelength)),
  );
  const field = fieldAlong({ ...peaks, mean: 0 }, box, shape);
  const { min, max } = rangeOf(field.values);
  const level = (share * (min + max)) / 2;
  // Scaled to look like separated phases, which part at 0.
  const values = field.values.map((value) => (value - level) / Math.min(max - level, level - min));
  const { morphology, hasJunctions, count, eulerCharacteristic, phases } = classify({ ...field, values });
  const cells = spanOf(box) / spanOf(edges);
  const isSingle = phases.every(({ ranks }) => ranks.length === 1);
  return { morphology, hasJunctions, pieces: count / cells, euler: eulerCharacteristic / cells, isSingle, cell };
}

export function phaseNameOf(structure: Structure): string | null {
  const { edges, group, box, isBoxConventional } = structure;
  if (!box || !isBoxConventional) return null;
  const rules = (edges.length === 2 ? PLANE_RULES : SPACE_RULES).filter(([, number]) => number === group?.number);
  if (edges.length === 2 && rules.length === 0) return null;
  for (const level of LEVELS) {
    const traits = traitsOf(structure, box, level);
    if (edges.length === 1) return traits.pieces === 1 ? 'lamellar' : null;
    const [name] = rules.find(([, , fits]) => fits(traits)) ?? [];
    if (name) return name;
    // Its holes lie on any of several nets, and its layers stack in several ways.
    if (traits.morphology === 'perforated') return 'perforated lamellar';
    if (rules.length === 0) break;
  }
  return null;
}
