import type { Morphology } from '../../model/choices.ts';
import type { PhaseDiagram } from '../../model/findings.ts';
import { intervalsOf } from './lines.ts';

/** Paths in a tile of side `HATCH_SIDE`. */
export const HATCHES = {
  plain: '',
  rising: 'M-2 2L2 -2M0 8L8 0M6 10L10 6',
  dotted: 'M1.3 2h1.4M5.3 6h1.4',
  falling: 'M-2 6L2 10M0 0L8 8M6 -2L10 2',
  level: 'M0 4h8',
  squared: 'M0 4h8M4 0v8',
  upright: 'M4 0v8',
  crossed: 'M0 0L8 8M0 8L8 0',
  dashed: 'M0 2h4M4 6h4',
} as const;
export const HATCH_SIDE = 8;
type Hatch = keyof typeof HATCHES;

/** The hues of the dashboard's morphologies, at lightnesses far enough apart to tell them in grey. */
const FILLS: Record<Morphology, string> = {
  uniform: '#eeeff1',
  droplet: '#f3c35f',
  mixed: '#b4dcf4',
  perforated: '#dc9fc2',
  tubular: '#4bb596',
  lamellar: '#3479b5',
  bicontinuous: '#8a3009',
};
const DARK_FILLS: readonly Morphology[] = ['lamellar', 'bicontinuous'];

const NAMED = new Map<string, [tag: string, family: Morphology, hatch: Hatch]>([
  ['lamellar', ['L', 'lamellar', 'plain']],
  ['perforated lamellar', ['PL', 'perforated', 'level']],
  ['Fddd', ['O', 'perforated', 'falling']],
  ['double gyroid', ['G', 'bicontinuous', 'plain']],
  ['single gyroid', ['SG', 'bicontinuous', 'rising']],
  ['double diamond', ['D', 'bicontinuous', 'crossed']],
  ['hexagonal', ['H', 'tubular', 'plain']],
  ['square', ['Sq', 'tubular', 'squared']],
  ['bcc', ['bcc', 'droplet', 'plain']],
  ['fcc', ['fcc', 'droplet', 'rising']],
  ['hcp', ['hcp', 'droplet', 'falling']],
  ['A15', ['A15', 'droplet', 'dotted']],
  ['σ', ['σ', 'droplet', 'crossed']],
  ['C14', ['C14', 'droplet', 'level']],
  ['C15', ['C15', 'droplet', 'upright']],
  ['Z', ['Z', 'droplet', 'dashed']],
  ['simple cubic', ['sc', 'droplet', 'squared']],
  ['uniform', ['U', 'uniform', 'plain']],
]);

export interface PhaseStyle {
  /** Stands for the name where that has no room. */
  tag: string;
  fill: string;
  /** For text and hatching on the fill. */
  ink: string;
  hatch: Hatch;
}

export const DARK_INK = '#14181f';
export const LIGHT_INK = '#fff';

function styleOf(tag: string, family: Morphology, hatch: Hatch): PhaseStyle {
  return { tag, fill: FILLS[family], ink: DARK_FILLS.includes(family) ? LIGHT_INK : DARK_INK, hatch };
}

/**
 * For each phase that is the lowest somewhere, in the order of the sweep. It has its morphology's colour, as on every
 * page. A common name always has the same hatch. Any other gets a number, and the hatch that this colour has had least.
 */
export function phaseStyles(diagrams: readonly PhaseDiagram[]): Map<string, PhaseStyle> {
  const names = [
    ...new Set(diagrams.flatMap((each) => [...intervalsOf(each), ...each.lowest]).map(({ name }) => name)),
  ];
  const families = new Map(diagrams.flatMap(({ branches }) => branches).map((each) => [each.name, each.morphology]));
  const taken = names.flatMap((name): [string, Morphology, Hatch][] => {
    const look = NAMED.get(name);
    return look ? [[look[0], families.get(name) ?? look[1], look[2]]] : [];
  });
  let numbered = 0;
  return new Map(
    names.map((name) => {
      const known = NAMED.get(name);
      const family = families.get(name) ?? known?.[1] ?? 'mixed';
      if (known) return [name, styleOf(known[0], family, known[2])];
      const uses = (hatch: Hatch): number => taken.filter((look) => look[1] === family && look[2] === hatch).length;
      const [hatch] = (Object.keys(HATCHES) as Hatch[]).sort((a, b) => uses(a) - uses(b));
      taken.push([String(++numbered), family, hatch]);
      return [name, styleOf(String(numbered), family, hatch)];
    }),
  );
}
