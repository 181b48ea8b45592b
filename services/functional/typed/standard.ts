// Recognizes a formula that is ½ c·S c + f(c) for one conserved field, with a well that the kernels can hold.

import { fold } from '../../formula/fold.ts';
import { type Node, nodesUnder } from '../../formula/node.ts';
import { evaluator } from '../../formula/point.ts';
import { InputError } from '../../model/errors.ts';
import type { Scales } from '../definition.ts';
import { FLOOR_SHARE, MAX_STIFFNESS, mixingWell } from '../mixing-well.ts';
import { interfaceWidth, repelledScales } from '../scale-rules.ts';
import type { StandardForm } from '../standard-form.ts';
import {
  type Entropy,
  quartic,
  type ScaledWell,
  WELL_COEFFICIENTS,
  WELL_ENTROPIES,
  wellCurvature,
  wellSlope,
  wellValue,
} from '../well.ts';
import { WAVE_NUMBERS } from './dips.ts';
import { expanded, plainOf } from './expand.ts';
import { extentOf } from './frame.ts';
import type { Phases } from './phases.ts';
import { type Subject, tidy } from './subject.ts';

const ROUNDING = 1e-12;

/** A function of t, where the field is centre + half·t. */
type Parts = { polynomial: number[]; entropies: Entropy[] };

function partsOf(rest: Node, centre: number, half: number): Parts | undefined {
  const expansion = expanded(rest, centre, half);
  const coefficientsOf = (powers: ReadonlyMap<number, number> | undefined, most: number): number[] | undefined =>
    powers &&
    [...powers].every(([power, each]) => each === 0 || (Number.isInteger(power) && power >= 0 && power < most))
      ? Array.from({ length: most }, (_, power) => powers.get(power) ?? 0)
      : undefined;
  const polynomial = expansion && coefficientsOf(expansion.get(undefined) ?? new Map(), WELL_COEFFICIENTS);
  if (!polynomial) return undefined;
  const entropies: Entropy[] = [];
  for (const [operand, powers] of expansion) {
    if (!operand) continue;
    const [line, factor] = [plainOf(expanded(operand, centre, half)), powers].map((each) => coefficientsOf(each, 2));
    const weight = line && factor ? factor[1] / line[1] : 0;
    if (!line || !factor || !(weight > 0 && Math.abs(factor[0] / line[0] / weight - 1) < ROUNDING)) return undefined;
    entropies.push({ weight, at: line[0], slope: line[1], floor: FLOOR_SHARE * line[0] });
  }
  while (polynomial.length > 1 && polynomial.at(-1) === 0) polynomial.pop();
  return entropies.length <= WELL_ENTROPIES ? { polynomial, entropies } : undefined;
}

/** Any quartic is a multiple of ¼(u² − split)² and a straight line. */
function quarticWell(rest: Node, mean: number, { polynomial }: Parts): ScaledWell | undefined {
  const offset = polynomial[3] / (4 * polynomial[4]);
  const centre = Math.abs(mean - offset) < ROUNDING * Math.abs(offset) ? 0 : tidy(mean - offset, 14);
  const [value, slope, second, , fourth] = (partsOf(rest, centre, 1) as Parts).polynomial;
  const split = tidy(-second / (2 * fourth), 13);
  const squared = Math.max(Math.abs(split), (mean - centre) ** 2);
  if (!(fourth > 0 && squared > 0)) return undefined;
  const [unit, height] = [tidy(4 * fourth * squared ** 2, 14), value - fourth * split ** 2];
  return { centre, half: Math.sqrt(squared), unit, height, slope, well: quartic(split / squared), isEven: true };
}

/** Two entropies and a parabola are a regular solution in the share of the way between the entropies' zeros. */
function solutionWell(mean: number, parts: Parts): ScaledWell | undefined {
  const [rising, falling] = parts.entropies.toSorted((a, b) => b.slope - a.slope);
  if (rising.slope * falling.slope > 0) return undefined;
  const [low, high] = [rising, falling].map(({ at, slope }) => mean - at / slope);
  const [span, share] = [tidy(high - low, 14), (mean - low) / (high - low)];
  const [a, b] = [rising, falling].map(({ weight, slope }) => tidy(weight * Math.abs(slope) * span, 14));
  const chi = tidy(-(parts.polynomial[2] ?? 0) * span ** 2, 14);
  const mixing = mixingWell(a, b, chi, share);
  if (mixing.well.stiffness > MAX_STIFFNESS)
    throw new InputError('One phase is too nearly pure for a grid to follow the logarithm. Weaken the segregation.');
  const [centre, half] = [tidy(low + span * mixing.centre, 15), span * mixing.half];
  const well = { ...parts, stiffness: 0 };
  const [value, slope] = [wellValue, wellSlope].map((of) => of(well, centre - mean));
  return {
    ...{ ...mixing, centre, half },
    height: value - mixing.unit * wellValue(mixing.well, 0),
    slope: slope - (mixing.unit * wellSlope(mixing.well, 0)) / half,
  };
}

function anyWell(rest: Node, phases: number[], unit: number): ScaledWell {
  const { centres, halves } = extentOf(phases.map((each) => [each]));
  const [centre, half] = [Math.abs(centres[0]) < 1e-9 * halves[0] ? 0 : tidy(centres[0]), tidy(halves[0])];
  const parts = partsOf(rest, centre, half) as Parts;
  const entropies = parts.entropies.map(({ weight, at, slope }) => {
    return { weight: weight / unit, at, slope, floor: FLOOR_SHARE * (at - Math.abs(slope)) };
  });
  const raw = { polynomial: [...parts.polynomial, 0].map((each) => each / unit), entropies, stiffness: 2 };
  const reduced = phases.map((each) => (each - centre) / half);
  const slope = wellSlope(raw, reduced[0]);
  const height = wellValue(raw, reduced[0]) - slope * reduced[0];
  const polynomial = raw.polynomial
    .slice(0, WELL_COEFFICIENTS)
    .map((each, power) => each - ([height, slope][power] ?? 0));
  const well = { polynomial, entropies, stiffness: Math.max(2, ...reduced.map((u) => wellCurvature(raw, u))) };
  const isEven = [0.3, 0.7, 1].every((u) => Math.abs(wellValue(well, u) - wellValue(well, -u)) < 10 * ROUNDING);
  return { centre, half, unit, height: unit * height, slope: (unit * slope) / half, well, isEven };
}

/** `unit` serves a well that has no closed form. */
export function standardFormOf(subject: Subject, phases: Phases, unit: number): StandardForm | undefined {
  const { source, names, conserved, isHomogeneous, region, waves } = subject;
  if (names.length > 1 || conserved.length === 0 || !isHomogeneous || subject.usesBox) return undefined;
  const [{ graph }, [mean]] = [source, region.origin];
  const folded = fold(graph, source.density, 1);
  if (nodesUnder([folded.rest]).some(({ kind }) => kind === 'apply')) return undefined;
  const symbolAt = evaluator(folded.symbols[0]);
  const isRadial = WAVE_NUMBERS.every((k) => {
    const [first, ...others] = waves.directions.map(
      (each) => symbolAt({ square: each.map((part) => (part * k) ** 2) })[0],
    );
    return others.every((each) => Math.abs(each - first) <= 1e-13 * Math.abs(first));
  });
  if (!isRadial) return undefined;
  // What the cheapest wave costs goes into the well, so that the symbol is nowhere negative.
  const [[ofMean], [bend]] = [symbolAt({}), phases.patterns.bend];
  const shift = Math.abs(ofMean - bend) < ROUNDING * bend ? 0 : ofMean - bend;
  const parabola = graph.power(graph.scale(1, graph.variable('field', 0), -mean), 2);
  const rest = graph.add(folded.rest, graph.scale(shift / 2, parabola));
  const parts = partsOf(rest, mean, 1);
  if (!parts) return undefined;
  const [degree, logs] = [parts.polynomial.length - 1, parts.entropies.length];
  const isHeld = degree % 2 === 0 && degree > 0 && parts.polynomial[degree] > 0;
  const scaled =
    (degree === 4 && logs === 0 && quarticWell(rest, mean, parts)) ||
    (degree <= 2 && logs === 2 && solutionWell(mean, parts)) ||
    (isHeld && phases.humps.length > 0 && anyWell(rest, phases.phases.flat(), unit));
  if (!scaled) return undefined;
  const powers = plainOf(expanded(graph.scale(1, folded.symbols[0][0], -shift), 0, 1));
  const terms = [...(powers ?? [])].flatMap(([power, coefficient]) => (coefficient ? [{ power, coefficient }] : []));
  const symbol = (kSquared: number): number => symbolAt({ square: [kSquared] })[0] - shift;
  return { scaled, terms, ofMean, ...(!powers && { symbol }) };
}

/** For the symbols that the rules are stated for, so that not even the last digit differs from a built-in energy's. */
export function closedFormScales({ terms, scaled: { half, unit, well } }: StandardForm): Scales | undefined {
  const [gradient, repulsion] = [1, -1].map((wanted) => terms.find(({ power }) => power === wanted)?.coefficient ?? 0);
  const epsilon = half * Math.sqrt(gradient / unit);
  if (terms.length === 1 && gradient > 0) return { width: interfaceWidth(epsilon, well.stiffness) };
  if (!(terms.length === 2 && gradient > 0 && repulsion > 0)) return undefined;
  const { width, wave } = repelledScales(epsilon, (repulsion * half ** 2) / unit);
  return { width: interfaceWidth(width, well.stiffness), wave };
}
