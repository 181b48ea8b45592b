// The thinnest interface of a formula, over its fields, directions and pairs of phases, and its leading wave.

import { InputError } from '../../model/errors.ts';
import { GRID_AXIS_NAMES } from '../../model/problem.ts';
import type { Scales } from '../definition.ts';
import { crystalWidth, interfaceWidth, repelledScales } from '../scale-rules.ts';
import { type Curve, lastCrossing, WAVE_NUMBERS } from './dips.ts';
import { cheapestOf } from './patterns.ts';
import type { Hump, Phases } from './phases.ts';
import { type Subject, tidy } from './subject.ts';
import { between, type Levels, moved, quadraticForm } from './surface.ts';
import { along, eigenvaluesOf, realForm } from './wave-costs.ts';

/** So many times a typical wave number, only the highest derivative counts. */
const SHORT = 1e5;

/** Of a wave that moves the fields by `change`, in its cheapest direction. */
function costOf({ waves }: Subject, levels: Levels, change: Levels): Curve {
  const costs = waves.about(levels);
  return (k) => Math.min(...waves.directions.map((direction) => quadraticForm(costs(along(direction, k)).re, change)));
}

/** For ε²k², the wave that costs a unit has k = 1/ε. A kernel's cost may level off under that. */
function lengthAt(cost: Curve, unit: number): number | undefined {
  const shortest = cost(WAVE_NUMBERS[WAVE_NUMBERS.length - 1]);
  const k = lastCrossing(cost, shortest > 0 ? Math.min(unit, shortest / 2) : unit);
  return k && 1 / k;
}

/** A hump as an energy of one reduced field. */
function reducedHump(subject: Subject, { tilted }: Phases, { ends, height }: Hump): { cost: Curve; stiffness: number } {
  const change = ends[0].map((level, at) => (ends[1][at] - level) / 2);
  const cost = costOf(subject, between(...ends, 0.5), change);
  const stiffnesses = ends.map((end) => quadraticForm(tilted.derivatives(end).curvature, change) / (4 * height));
  return { cost: (k) => cost(k) / (4 * height), stiffness: Math.max(2, ...stiffnesses) };
}

/** Of each field that would separate by itself on top of a hump, with no wave of its own. */
function ownWidths(subject: Subject, { humps }: Phases, wave?: number): (number | undefined)[] {
  return humps.flatMap(({ ends }) => {
    const top = between(...ends, 0.5);
    const { curvature } = subject.surface.derivatives(top);
    return top.map((_, at) => {
      const cost = costOf(
        subject,
        top,
        moved(
          top.map(() => 0),
          at,
          1,
        ),
      );
      return curvature[at][at] < 0 && !(wave && cost(wave) < 0) ? lengthAt(cost, -curvature[at][at]) : undefined;
    });
  });
}

export interface Lengths extends Scales {
  isFourthOrder: boolean;
}

/** `amplitude` is the reduced variable's unit, as a share of the patterns' metric. A standard well knows its `stiffness`. */
export function lengthsOf(
  subject: Subject,
  phases: Phases,
  unit: number,
  amplitude: number,
  stiffness?: number,
): Partial<Lengths> {
  const { dips, repelsLong, depth } = phases.patterns;
  const humps = phases.humps.map((hump) => ({
    ...reducedHump(subject, phases, hump),
    ...(stiffness && { stiffness }),
  }));
  const leading = cheapestOf(dips);
  const wave = leading && tidy(leading.k, 7);
  const plain = (): (number | undefined)[] =>
    humps.map(({ cost, stiffness }) => interfaceWidth(Number(lengthAt(cost, 1)), stiffness));
  const thinnest = (widths: (number | undefined)[]): number | undefined => {
    const others = subject.names.length > 1 ? ownWidths(subject, phases, wave) : [];
    const least = Math.min(...[...widths, ...others].map((each) => each || Number.POSITIVE_INFINITY));
    return Number.isFinite(least) ? tidy(least, 7) : undefined;
  };
  const growthOf = (cost: Curve, k: number): number => cost(2 * SHORT * k) / cost(SHORT * k);
  if (!wave) {
    const width = thinnest(plain());
    return { width, isFourthOrder: humps.some(({ cost }) => growthOf(cost, 1 / Number(width)) > 6) };
  }
  const gentle = humps.filter(({ cost }) => Math.abs(growthOf(cost, wave) - 4) < 1);
  if (gentle.length < humps.length) {
    const widths = dips.map(({ k, sharpness }) => crystalWidth(k, Math.sqrt((48 * unit) / sharpness) / amplitude));
    return { width: thinnest([...widths, ...(phases.areCrests ? [] : plain())]), wave, isFourthOrder: true };
  }
  const each = gentle.map(({ cost, stiffness }) => {
    const squared = cost(SHORT * wave) / (SHORT * wave) ** 2;
    // Crests have been weakened by the cheapest wave's cost already, and the rule counts from before that.
    const epsilon = Math.sqrt(repelsLong && depth === 0 ? squared : squared / (1 + 2 * squared * wave ** 2));
    const scales = repelledScales(epsilon, epsilon ** 2 * wave ** 4);
    return { ...scales, width: interfaceWidth(scales.width, stiffness) };
  });
  // A twist gains the most at its own pitch, however deep the well is.
  const isTwisted = subject.waves.directions.some((direction) =>
    subject.waves.about(subject.region.origin)(along(direction, wave)).im.flat().some(Boolean),
  );
  const longer = isTwisted ? wave : tidy(Math.max(...each.map((scales) => scales.wave)), 7);
  return { width: thinnest(each.map(({ width }) => width)), wave: longer, isFourthOrder: false };
}

/** Refuses an energy in which the shortest waves are unstable somewhere, since its states would be as fine as any grid. */
export function checkShortWaves(subject: Subject, points: readonly Levels[], width: number | undefined): void {
  const { waves, surface, names } = subject;
  const k = width ? SHORT / width : WAVE_NUMBERS[WAVE_NUMBERS.length - 1];
  const refuse = (whose: string, term: string): never => {
    throw new InputError(
      `The energy has no gradient term ${whose}, so nothing gives an interface a width, and every state would be noise on the scale of the grid. Add one, such as kappa/2*${term}.`,
    );
  };
  const hasNone = (levels: Levels): boolean =>
    waves.directions.every((direction) => !waves.about(levels)(along(direction, k)).re.flat().some(Boolean));
  if (!width && points.every(hasNone)) refuse(`in ${names.join(' or ')}`, `grad2(${names[0]})`);
  for (const levels of points) {
    const { curvature } = surface.derivatives(levels);
    const weakest = waves.directions.map((direction) => {
      const matrix = waves.about(levels)(along(direction, k));
      const own = names.map((_, at) => matrix.re[at][at] + curvature[at][at]);
      if (own.some((each) => each <= 0)) return own.findIndex((each) => each <= 0);
      const [lowest] = eigenvaluesOf(
        realForm(
          matrix,
          curvature,
          own.map((each) => each ** -0.5),
        ),
      );
      return lowest < -1e-13 ? names.length : undefined;
    });
    const direction = weakest.findIndex((each) => each !== undefined);
    if (direction < 0) continue;
    const name = names[Number(weakest[direction])];
    const axis = weakest.includes(undefined) && waves.directions[direction].includes(1) && GRID_AXIS_NAMES[direction];
    const where = waves.isConstant ? '' : ` at ${subject.words(levels)}`;
    if (!name) refuse(`in one mixture of ${names.join(' and ')}${where}`, `grad2(${names[0]}) for each field`);
    refuse(`in ${name}${axis ? ` along ${axis}` : ''}${where}`, axis ? `d${axis}(${name})^2` : `grad2(${name})`);
  }
}
