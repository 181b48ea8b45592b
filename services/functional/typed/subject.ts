// A formula made ready for study, and its uniform states.

import { nodesUnder } from '../../formula/node.ts';
import { withoutNeighbours } from '../../formula/waves.ts';
import { InputError } from '../../model/errors.ts';
import { type Problem, periodsOf } from '../../model/problem.ts';
import { variablesOf } from '../variables.ts';
import { minimaFrom } from './minima.ts';
import { checkPoles } from './poles.ts';
import { regionAbout, type Surveyed, startsIn } from './region.ts';
import { lowered, type Source } from './source.ts';
import { isRegularAt, type Levels, type Surface, spreadPositions, UniformEnergy } from './surface.ts';
import { WaveCosts } from './wave-costs.ts';

/** Where free fields are first tried. */
const HOMES = [0, 0.5, 1, 0.1, -1, -0.5, 2, 10, 1e-3, 1e3, 1e-9, 1e9];
const POSITIONS = 13;

/** Whether the text names no axis, so that its scales are the same in any box and any dimension. */
export function namesNoAxis({ energy: { formula = '', define = {} } }: Problem): boolean {
  return ![formula, ...Object.values(define)].some((text) => /\bd?[xyzw]\b/.test(text));
}

export function tidy(value: number, digits: number = 12): number {
  return Number(value.toPrecision(digits));
}

export class Subject {
  readonly source: Source;
  readonly names: string[];
  readonly conserved: number[];
  readonly variedAxes: number[];
  readonly isHomogeneous: boolean;
  readonly energy: UniformEnergy;
  readonly waves: WaveCosts;
  /** The uniform energy, as a mean over the box. */
  readonly surface: Surface;
  /** The minima over the free fields, at the means of the others, lowest first. */
  readonly uniform: Levels[];
  /** About the first of those. */
  readonly region: Surveyed;
  /** Set once anything has been worked out from the sides. */
  usesBox: boolean = false;

  constructor(private readonly problem: Problem) {
    const { fields, domain } = problem;
    this.source = lowered(problem, namesNoAxis(problem) ? 1 : Math.max(1, domain.dim));
    checkPoles(this.source);
    this.names = variablesOf(problem);
    this.conserved = [...fields.keys()].filter((at) => fields[at].mass !== undefined);
    this.variedAxes = nodesUnder([this.source.density]).flatMap((node) =>
      node.kind === 'variable' && node.role === 'position' ? [node.index] : [],
    );
    this.isHomogeneous = this.variedAxes.length === 0;
    const [bulk] = withoutNeighbours(this.source.graph, [this.source.density]);
    const positions = this.positions(POSITIONS);
    this.energy = new UniformEnergy(this.source, bulk, fields.length);
    this.waves = new WaveCosts(this.source, bulk, fields.length, positions[positions.length >> 1]);
    const home = this.findHome(positions);
    this.surface = this.energy.surface(positions, home);
    const first = regionAbout(this.energy, positions, home);
    const free = { ...first, reach: first.reach.map((each, at) => (this.conserved.includes(at) ? 0 : each)) };
    this.uniform = minimaFrom(this.surface, free, startsIn(this.surface, free));
    const [origin = home] = this.uniform;
    const region = String(origin) === String(home) ? first : regionAbout(this.energy, positions, origin);
    this.region = { ...region, known: this.uniform };
  }

  positions(count: number): number[][] {
    if (this.isHomogeneous) return [[]];
    this.usesBox = true;
    const { dim, lengths } = this.problem.domain;
    return spreadPositions(lengths.length > 0 ? lengths : Array(dim).fill(1), count);
  }

  longestWave(): number {
    this.usesBox = true;
    return (2 * Math.PI) / (Math.max(0, ...periodsOf(this.problem)) || 1);
  }

  /** Such as "a = 0.2, b = 0.15". */
  words(levels: Levels, fields: readonly number[] = [...levels.keys()]): string {
    return fields.map((at) => `${this.names[at]} = ${tidy(levels[at], 4)}`).join(', ');
  }

  private findHome(positions: number[][]): Levels {
    const homes = HOMES.map((level) => this.problem.fields.map(({ mass }) => mass ?? level));
    const surfaceAt = (home: Levels): Surface => this.energy.surface(positions, home);
    const found = homes.find((home) => isRegularAt(surfaceAt(home), home));
    if (found) return found;
    const where =
      this.conserved.length > 0 ? `at the means, ${this.words(homes[0], this.conserved)}` : 'for uniform fields';
    throw new InputError(
      homes.some((home) => Number.isFinite(surfaceAt(home).value(home)))
        ? `The energy's derivatives are not finite ${where}. Move the means, or add a small number under each root, as in sqrt(u^2 + 1e-6).`
        : `The energy is not finite ${where}. Each log and root needs a positive argument there, and no divisor may be 0. Change the means or the parameters. A uniform field has no slope, so add a small number to a divisor such as grad2(u).`,
    );
  }
}
