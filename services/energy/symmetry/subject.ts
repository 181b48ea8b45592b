import { slicesOf } from '../../field/components.ts';
import type { Grid } from '../../field/derivative.ts';
import { sumOverAxes } from '../../field/indexing.ts';
import { gradientOf } from '../../formula/differentiate.ts';
import type { Graph } from '../../formula/graph.ts';
import { asSum, type Node, nodesUnder, type Role, type Term } from '../../formula/node.ts';
import { fixedParts, type Stage, schedule } from '../../formula/schedule.ts';
import { insideNode, levelOf } from '../../functional/outline.ts';
import { reduce } from '../../functional/reduced.ts';
import { lowered } from '../../functional/typed/source.ts';
import { spreadPositions } from '../../functional/typed/surface.ts';
import { firstSample, type Problem, product, type ReducedField } from '../../model/problem.ts';
import { faceOf, RIM, roundAxes } from '../../model/walls.ts';
import { allocate, type Vector } from '../../native/vectors.ts';
import { Basis } from '../formula/basis.ts';
import { arraysOf, runStages } from '../formula/program.ts';
import { wallDensity } from '../formula/wall-density.ts';

/** The `bulk` is the terms with neither a derivative nor a position. It is a cheap first test of a change of fields. */
export type Part = 'whole' | 'bulk';

/** No wall's own energy is likely to be a spring of just this stiffness. */
const GRIP = 0.7320508;

/** It is bounded, and has the symmetries of the formula that gives the shape. */
function insideProfile(problem: Problem, graph: Graph): Node {
  const levels = spreadPositions(problem.domain.lengths, 101).map(levelOf(problem)).map(Math.abs);
  const typical = levels.sort((a, b) => a - b)[levels.length >> 1] || 1;
  return graph.unary('tanh', graph.scale(1 / typical, insideNode(problem, graph)));
}

/** Terms with the walls' symmetries: each wall's, spread through the box so that it fades away from its face. */
function wallLikeness(problem: Problem, graph: Graph, density: Node): Node {
  const { lengths, inside } = problem.domain;
  const cut = inside === undefined ? undefined : insideProfile(problem, graph);
  const areaOf = (face: string): Node => {
    const from = (axis: number, origin: number): Node =>
      graph.power(graph.scale(1 / lengths[axis], graph.variable('position', axis), -origin), 2);
    const { axis, isHigh } = faceOf(face);
    const profile =
      face === RIM ? graph.add(...roundAxes(problem).map((each) => from(each, 0.5))) : from(axis, isHigh ? 0 : 1);
    return graph.scale(1 / reduce(problem).width, cut ? graph.scale(1, cut, 1) : profile);
  };
  const walls = wallDensity(problem, graph, areaOf, GRIP);
  return cut ? graph.add(walls, graph.scale(GRIP, graph.product(cut, density))) : walls;
}

/** A formula whose symmetries are sought: in the reduced variables, with no floors, and with no term that lacks a field. */
export class Subject {
  readonly width: number;
  readonly isHeld: boolean[];
  /** The held means, and for free fields, the middle of the phases. */
  readonly base: number[];
  /** For each axis, whether the formula has that position in it. */
  readonly varies: boolean[];
  /** Each sum of several fields that the formula has, as a factor for each. */
  readonly blends: number[][];
  private readonly density: Node;
  private readonly variables: Node[];
  private readonly totals: Record<Part, Stage[]>;
  private readonly slopeStages: Stage[];
  private readonly bases = new Map<string, Basis>();

  constructor(private readonly problem: Problem) {
    // A graph of its own: a node added to the shared one would change the order, and so the rounding, of later sums.
    const { graph, density } = lowered(problem);
    const { fields, general, width } = reduce(problem);
    const all = (role: Role, length: number, from: number = 0): Node[] =>
      Array.from({ length }, (_, at) => graph.variable(role, from + at));
    const [field, position] = [all('field', fields.length), all('position', graph.dim)];
    const [reduced] = graph.substituted([graph.add(density, wallLikeness(problem, graph, density))], {
      field: fields.map(({ centre, half }, at) => graph.scale(half, field[at], centre)),
    });
    const terms = asSum(reduced).terms.filter(([, term]) => term.roles.has('field'));
    [this.density, this.variables] = [graph.sum(terms), [...field, ...position]];
    const phases = general?.phases ?? [[0]];
    this.width = width;
    this.isHeld = fields.map(({ mass }) => mass !== undefined);
    this.base = fields.map(({ mass }, at) => mass ?? phases.reduce((sum, each) => sum + each[at], 0) / phases.length);
    const nodes = nodesUnder([this.density]);
    this.varies = position.map((node) => nodes.includes(node));
    this.blends = nodes.flatMap((node) => {
      const own = node.kind === 'sum' ? node.terms : [];
      if (own.length < 2 || !own.every(([, term]) => field.includes(term))) return [];
      return [field.map((each) => own.find(([, term]) => term === each)?.[0] ?? 0)];
    });

    const stagesFor = (some: Term[]): Stage[] => {
      const sizes = some.map(([factor, term]): Term => [Math.abs(factor), graph.max(term, graph.scale(-1, term))]);
      return schedule(this.variables, [graph.sum(some), graph.sum(sizes)]);
    };
    const isBulk = ([, term]: Term): boolean =>
      !term.roles.has('position') && nodesUnder([term]).every(({ kind }) => kind !== 'apply');
    this.totals = { whole: stagesFor(terms), bulk: stagesFor(terms.filter(isBulk)) };
    // A position stands in as one more field, so that the gradient has the force on the template too.
    const standIns = all('field', graph.dim, fields.length);
    const slopes = gradientOf(
      graph,
      graph.substituted([this.density], { position: standIns })[0],
      this.variables.length,
    );
    this.slopeStages = schedule(this.variables, graph.substituted(slopes, { field: this.variables }));
  }

  /** Sums over the samples: of the density, and of the sizes of its terms. `shift` moves the samples over the template. */
  measure(field: ReducedField, shift: readonly number[] = [], part: Part = 'whole'): { energy: number; size: number } {
    const [energy, size] = this.run(this.totals[part], 2, field, shift).map((values) =>
      values.reduce((sum, each) => sum + each, 0),
    );
    return { energy, size: Number.isFinite(energy) ? size : Number.NaN };
  }

  /** The density's slope at each sample: in each field, and then along each axis. */
  slopes(field: ReducedField): Vector[] {
    return this.run(this.slopeStages, this.variables.length, field, []);
  }

  uniform(levels: readonly number[], grid: Grid): ReducedField {
    const size = product(grid.shape);
    return { ...grid, values: allocate(levels.length * size).map((_, at) => levels[Math.floor(at / size)]) };
  }

  /** The parts of the formula that vary with the position alone. */
  templates(grid: Grid): Vector[] {
    const parts = fixedParts([this.density], ({ roles }) => roles.has('field'));
    const varied = parts.filter(({ roles }) => roles.has('position'));
    return this.run(schedule(this.variables, varied), varied.length, this.uniform(this.base, grid), []);
  }

  private run(stages: Stage[], count: number, field: ReducedField, shift: readonly number[]): Vector[] {
    const { shape, lengths, walls } = field;
    const key = `${shape}/${lengths}`;
    const basis = this.bases.get(key) ?? new Basis({ shape, lengths, walls });
    this.bases.set(key, basis);
    const positions = this.problem.domain.lengths.map((length, axis) => {
      if (!this.varies[axis]) return field.values.subarray(0, basis.size);
      return sumOverAxes(shape, (each, index) => {
        const periods = (index + firstSample(field, axis)) / shape[axis] + (shift[axis] ?? 0);
        return each === axis ? length * (periods - Math.floor(periods + 1e-12)) : 0;
      });
    });
    const results = slicesOf(allocate(count * basis.size), count);
    const given = arraysOf(this.variables, [...slicesOf(field.values, this.base.length), ...positions]);
    runStages(basis, stages, given, results);
    return results;
  }
}
