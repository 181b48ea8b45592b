// Phase diagrams written out by hand.
import type { PhaseDiagram } from '../../services/model/findings.ts';

const MORPHOLOGIES = {
  lamellar: 'lamellar',
  'double gyroid': 'bicontinuous',
  hexagonal: 'tubular',
  uniform: 'uniform',
};

/** `phases` alternates names and the boundaries between them, such as `['lamellar', 0.1, 'bcc']`. */
export function lineOf(
  masses: number[],
  others: Record<string, number>,
  phases: (string | number)[],
  isSolved: boolean = true,
): PhaseDiagram {
  const names = phases.filter((each) => typeof each === 'string');
  const edges = phases.filter((each) => typeof each === 'number');
  const nameAt = (at: number): string => names[edges.filter((edge) => edge < at).length];
  return {
    parameter: 'mass',
    fixed: Object.values(others)[0] ?? 0,
    others: Object.entries(others).map(([name, value]) => ({ name, value })),
    branches: names.map((name) => ({ name, morphology: MORPHOLOGIES[name] ?? 'droplet', points: [] })),
    lowest: (names.length > 0 ? masses : []).map((at) => ({
      ...{ at, stateId: `s-${at}`, name: nameAt(at), energy: 0 },
      morphology: 'droplet',
    })),
    crossings: edges.map((at, index) => ({
      ...{ at, from: names[index], to: names[index + 1], isInterpolated: true },
      between: [masses.findLast((mass) => mass <= at) ?? at, masses.find((mass) => mass > at) ?? at],
      ...(isSolved && { energyDensity: 0.25 }),
    })),
  };
}

/** A copolymer's diagram in caricature: every boundary goes as √(1 − 2ε), to the critical point at ε = ½. */
export function classicDiagram(masses: number[], epsilons: number[]): PhaseDiagram[] {
  const outwards = [0.2, 'double gyroid', 0.25, 'hexagonal', 0.539, 'bcc', 0.661, 'uniform'];
  return epsilons.map((epsilon) => {
    const side = (sign: number): (string | number)[] =>
      outwards.map((each) => (typeof each === 'number' ? sign * each * Math.sqrt(1 - 2 * epsilon) : each));
    const ordered = [...(masses[0] < 0 ? side(-1).reverse() : []), 'lamellar', ...side(1)];
    return lineOf(masses, { epsilon }, epsilon < 0.5 ? ordered : ['uniform']);
  });
}
