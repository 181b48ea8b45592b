// What a state of a typed energy is called, where one field's topology does not say.

import type { Group } from '../../energy/symmetry/group.ts';
import { neighbours } from '../../field/indexing.ts';
import { rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { functionalOf } from '../../functional/registry.ts';
import { variablesOf } from '../../functional/variables.ts';
import { AXIS_NAMES, type Problem, type ReducedField } from '../../model/problem.ts';
import { describeTopology, listed } from '../../model/shape-names.ts';
import type { Topology } from '../../model/topology.ts';
import { type Part, type Parts, partOf, type Vector } from './parts.ts';

/** A droplet is longer along an axis on which its mean square slope is under this share of the steepest. */
const STRETCHED = 0.8;
/** Reduced fields that exclude each other sum to a field that stays under this. */
const APART = 1.6;
/** A field with a third level has haloes that close by chance, and one that a core only thins has a ring as its crest. */
const CUTS = { aboveHaloes: 0.6, crest: 0.8 };

/** To a thousandth of `scale`, so that every run that lands there gives the same digits. */
function rounded(value: number, scale: number): number {
  const step = 10 ** Math.floor(Math.log10(scale) - 2.5);
  return Number((Math.round(value / step) * step).toPrecision(10));
}

function stretchOf({ shape, lengths, values, walls }: ReducedField): string {
  const slopes = shape.map((side, axis) => {
    const ahead = neighbours(shape, axis, 1);
    const squares = values.reduce(
      (sum, each, at) => sum + (walls?.[axis] && ahead[at] < at ? 0 : values[ahead[at]] - each) ** 2,
      0,
    );
    return squares * (side / lengths[axis]) ** 2;
  });
  const long = AXIS_NAMES.filter((_, axis) => slopes[axis] < STRETCHED * Math.max(...slopes));
  return long.length > 0 ? ` stretched along ${listed(long)}` : '';
}

/** How many closed pieces of the high phase there are, if each has a hollow. */
function shellsIn({ phases: [low, high], walls }: Topology): number {
  const hollows = low?.ranks.filter((rank) => rank === 0).length;
  return !walls && hollows && high.ranks.every((rank) => rank === 0) && hollows === high.ranks.length ? hollows : 0;
}

/** The same, where the field is cut at this share of its range. */
function shellsAt({ field }: Part, share: number): number {
  const { min, max } = rangeOf(field.values);
  const level = min + share * (max - min);
  const values = field.values.map((each) => Math.max(-1, (each - level) / (max - level)));
  return shellsIn(partOf({ ...field, values }).topology);
}

function solidShellsIn(part: Part): number {
  const count = shellsIn(part.topology);
  return count > 0 && shellsAt(part, CUTS.aboveHaloes) === count ? count : 0;
}

function dropletsIn({ morphology, enclosed, count }: Topology): number {
  return morphology === 'droplet' && enclosed > 0 ? count : 0;
}

/** High wherever one of them is. Nothing if they overlap. */
function unionOf(parts: readonly Part[]): Part | undefined {
  const [{ field }] = parts;
  const values = field.values.map((_, at) => parts.reduce((sum, part) => sum + part.field.values[at] + 1, -1));
  return rangeOf(values).max < APART ? partOf({ ...field, values }) : undefined;
}

export class Namer {
  private readonly names: string[];

  constructor(
    private readonly problem: Problem,
    private readonly group: Group,
    private readonly parts: Parts,
  ) {
    this.names = variablesOf(problem);
  }

  /** Nothing if the topology's own name will do. */
  label(topology: Topology): string | undefined {
    const { problem, parts } = this;
    if (topology.morphology === 'uniform') return this.uniform();
    if (problem.fields.length > 1)
      return [...parts.vectors.map((each) => this.vector(each)), ...this.scalars()].join('; ');
    const stretch = this.stretch(parts.own(0));
    return stretch
      ? describeTopology(topology, functionalOf(problem).phaseNames).replace(/,|$/, `${stretch}$&`)
      : undefined;
  }

  private uniform(): string | undefined {
    const { problem, parts } = this;
    const isFree = (at: number): boolean => problem.fields[at].mass === undefined;
    const values = [
      ...parts.vectors
        .filter(({ places, size }) => size !== undefined && places.some(isFree))
        .map((each) => this.sizeOf(each)),
      ...parts.scalars.filter(isFree).map((at) => this.valueOf(at)),
    ];
    return values.length > 0 ? ['uniform', ...values].join(', ') : undefined;
  }

  private valueOf(place: number): string {
    const { centre, half } = reduce(this.problem).fields[place];
    return `${this.names[place]} = ${rounded(centre + half * this.parts.own(place).mean, half)}`;
  }

  private tupleOf({ places }: Vector): string {
    return places.length > 1 ? `(${places.map((at) => this.names[at]).join(', ')})` : this.names[places[0]];
  }

  private sizeOf(vector: Vector): string {
    return `|${this.tupleOf(vector)}| = ${rounded(Number(vector.size), reduce(this.problem).fields[vector.places[0]].half)}`;
  }

  private vector(vector: Vector): string {
    const { isWinding, topology, size } = vector;
    if (size === undefined) return `${this.tupleOf(vector)}: ${this.shape(vector)}`;
    if (!isWinding)
      return topology.morphology === 'uniform'
        ? this.sizeOf(vector)
        : `|${this.tupleOf(vector)}|: ${this.shape(vector)}`;
    if (topology.morphology !== 'lamellar' || topology.walls) return `${this.tupleOf(vector)} turning`;
    const times = topology.count === 1 ? 'once' : `${topology.count} times`;
    return `${this.tupleOf(vector)} turning ${times} along [${topology.normal.join(' ')}]`;
  }

  /** Only where no symmetry exchanges some pair of axes. */
  private stretch({ field, topology }: Part): string {
    const { dim } = this.problem.domain;
    const areAxesAlike = new Set(this.group.placings.map(({ order }) => order[0])).size === dim;
    return topology.morphology === 'droplet' && topology.count === 1 && !areAxesAlike ? stretchOf(field) : '';
  }

  private shape(part: Part): string {
    const [shells, noun] = [solidShellsIn(part), this.problem.domain.dim === 2 ? 'ring' : 'shell'];
    if (shells > 0) return shells === 1 ? noun : `${shells} ${noun}s`;
    return describeTopology(part.topology, ['low', 'high'])
      .replace(/,|$/, `${this.stretch(part)}$&`)
      .replace(/, high$/, '');
  }

  private coreInShell(places: number[]): { words: string; used: number[] } | undefined {
    for (const shell of places)
      for (const core of places) {
        const [outer, inner] = [shell, core].map((at) => this.parts.own(at));
        if (shell === core || dropletsIn(inner.topology) === 0) continue;
        const count = shellsIn(outer.topology) || (dropletsIn(outer.topology) && shellsAt(outer, CUTS.crest));
        const union = count > 0 && count === dropletsIn(inner.topology) && unionOf([outer, inner]);
        if (!union || dropletsIn(union.topology) !== count) continue;
        const [a, b] = [this.names[core], this.names[shell]];
        const words = count === 1 ? `core of ${a} in a shell of ${b}` : `${count} cores of ${a} in shells of ${b}`;
        return { words, used: [core, shell] };
      }
    return undefined;
  }

  private scalars(): string[] {
    const { problem, parts } = this;
    const varied = parts.scalars.filter((at) => parts.own(at).topology.morphology !== 'uniform');
    const flat = parts.scalars.filter((at) => !varied.includes(at) && problem.fields[at].mass === undefined);
    const nested = this.coreInShell(varied);
    const others = varied.filter((at) => !nested?.used.includes(at));
    const shapes = others.map((at) => this.shape(parts.own(at)));
    const having = (shape: string): string[] =>
      others.filter((_, at) => shapes[at] === shape).map((at) => this.names[at]);
    const union = others.length > 1 && unionOf(others.map((at) => parts.own(at)));
    return [
      ...(nested ? [nested.words] : []),
      ...[...new Set(shapes)].map((shape) => `${listed(having(shape))}: ${shape}`),
      ...(union && union.topology.morphology !== 'uniform' ? [`together: ${this.shape(union)}`] : []),
      ...flat.map((at) => this.valueOf(at)),
    ];
  }
}
