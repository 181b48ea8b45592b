// Names for large patterns, and the words for their defects.
import { plural } from './describe.ts';
import type { Mark, Pattern } from './pattern.ts';
import { product } from './problem.ts';
import { pick } from './section.ts';
import { along } from './shape-names.ts';
import type { Topology } from './topology.ts';

/** Below these, the list of its pieces says more about a pattern than its order does. */
const LARGE = { droplets: 12, periodsAcross: 3 };

export const DEFECT_LABELS: Record<Mark['kind'], string> = {
  fewer: 'fewer than six neighbours',
  more: 'more than six neighbours',
  elongated: 'elongated droplet',
  dislocation: 'dislocation',
  end: 'end of a layer',
  junction: 'junction of layers',
  droplet: 'stray droplet',
};

/** Each kind that the pattern has, with its count. */
export function tallyDefects({ marks }: Pattern): [kind: Mark['kind'], count: number][] {
  return (Object.keys(DEFECT_LABELS) as Mark['kind'][])
    .map((kind): [Mark['kind'], number] => [kind, marks.filter((mark) => mark.kind === kind).length])
    .filter(([, count]) => count > 0);
}

/** Such as "3: dislocation (2), stray droplet (1)". */
export function describeDefects({ defects, pattern }: { defects?: number; pattern?: Pattern }): string | undefined {
  if (!defects || !pattern) return defects?.toString();
  const kinds = tallyDefects(pattern).map(([kind, count]) => `${DEFECT_LABELS[kind]} (${count})`);
  return `${defects}: ${kinds.join(', ')}`;
}

function dropletsName({ kind, marks }: Pattern, topology: Topology): string | undefined {
  if (topology.count < LARGE.droplets) return undefined;
  const pieces = `${topology.count} ${topology.morphology === 'tubular' ? `tubes ${along(topology)}` : 'droplets'}`;
  if (kind !== 'droplets') return `${kind} lattice of ${pieces}`;
  return marks.length > 0 ? pieces : undefined;
}

function layersName(pattern: Pattern, { morphology }: Topology, lengths: readonly number[]): string | undefined {
  const { kind, axes, spacing, marks } = pattern;
  // Perfect layers have a count and a normal, which their plain name gives.
  if (marks.length === 0 && morphology === 'lamellar') return undefined;
  if (Math.sqrt(product(pick(lengths, axes))) < LARGE.periodsAcross * spacing) return undefined;
  return kind === 'layers' ? 'layers' : 'winding layers';
}

/** Such as "hexagonal lattice of 68 droplets, 4 defects, phase -1". Undefined where the plain name serves better. */
export function describePattern(
  pattern: Pattern,
  topology: Topology,
  lengths: readonly number[],
  phaseNames: readonly [low: string, high: string],
): string | undefined {
  const isLayered = pattern.kind === 'layers' || pattern.kind === 'winding';
  const name = isLayered ? layersName(pattern, topology, lengths) : dropletsName(pattern, topology);
  const defects = pattern.marks.length > 0 && plural(pattern.marks.length, 'defect');
  return name && [name, defects, !isLayered && phaseNames[Number(topology.enclosed > 0)]].filter(Boolean).join(', ');
}
