export const MORPHOLOGIES = [
  'uniform',
  'lamellar',
  'droplet',
  'tubular',
  'perforated',
  'bicontinuous',
  'mixed',
] as const;

export type Morphology = (typeof MORPHOLOGIES)[number];

export interface Phase {
  sign: number;
  volumeFraction: number;
  /** For each connected component, the number of independent directions it wraps around. */
  ranks: number[];
  eulerCharacteristic: number;
}

export interface Topology {
  morphology: Morphology;
  /** Sign of the phase inside a droplet, tube or perforated layer; otherwise 0. */
  enclosed: number;
  /** How many layers, droplets or tubes there are. */
  count: number;
  /** Integer normal of a layer, in box periods; otherwise empty. */
  normal: number[];
  /** Integer axis of a tube; otherwise empty. In 4D a tube may have a second one. */
  axis: number[];
  secondAxis: number[];
  area: number;
  /** Of the interface: 2 for a sphere, 0 for a tube, −4 for the Schwarz P surface. */
  eulerCharacteristic: number;
  phases: Phase[];
}

function counted(count: number, noun: string): string {
  return count === 1 ? noun : `${count} ${noun}s`;
}

function direction(vector: readonly number[]): string {
  return `[${vector.join(' ')}]`;
}

/** A plain name, such as "tube along [0 0 1], phase -1". */
export function describeTopology(topology: Topology): string {
  const { count, normal, axis, secondAxis } = topology;
  const phase = `phase ${topology.enclosed > 0 ? '+1' : '-1'}`;
  switch (topology.morphology) {
    case 'uniform':
      return 'uniform';
    case 'lamellar':
      if (normal.length === 1) return counted(count, 'layer');
      return `${counted(count, normal.length === 2 ? 'stripe' : 'slab')} normal to ${direction(normal)}`;
    case 'droplet':
      return `${counted(count, 'droplet')}, ${phase}`;
    case 'tubular': {
      const axes = [axis, secondAxis].filter((vector) => vector.length > 0).map(direction);
      return `${counted(count, 'tube')} along ${axes.join(' and ')}, ${phase}`;
    }
    case 'perforated':
      return `${counted(count, 'perforated layer')} normal to ${direction(normal)}, ${phase}`;
    case 'bicontinuous':
      return normal.length === 0 && topology.eulerCharacteristic !== 0
        ? `bicontinuous network, genus ${1 - topology.eulerCharacteristic / 2}`
        : 'bicontinuous network';
    case 'mixed':
      return `mixed, ${topology.phases.reduce((total, each) => total + each.ranks.length, 0)} pieces`;
  }
}
