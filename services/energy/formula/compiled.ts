// A problem's formula in the reduced variables, differentiated and scheduled. It suits any grid.

import { LRUCache } from 'lru-cache';
import { changesOf } from '../../formula/differentiate.ts';
import { fold, withGradient } from '../../formula/fold.ts';
import type { Graph } from '../../formula/graph.ts';
import { fragileOperandOf, guarded } from '../../formula/guard.ts';
import { type Node, nodesUnder, type Role } from '../../formula/node.ts';
import { valueAt } from '../../formula/point.ts';
import { fixedParts, type Stage, schedule } from '../../formula/schedule.ts';
import { withoutNeighbours } from '../../formula/waves.ts';
import { phasesOf } from '../../functional/mixtures.ts';
import { reduce } from '../../functional/reduced.ts';
import { sourceOf } from '../../functional/typed/source.ts';
import { volumeOf } from '../../functional/volume.ts';
import type { Problem } from '../../model/problem.ts';
import { isConfined, wallEntries } from '../../model/walls.ts';
import type { Finish } from '../energy.ts';
import { rampartOf } from './rampart.ts';
import { wallDensity } from './wall-density.ts';

/** A logarithm is true down to this share of its least operand in any phase. */
const FLOOR_SHARE = 1e-3;
/** For a rough search it is only true down to this share of the largest, if that is higher. */
const ROUGH_FLOOR_SHARE = 0.02;

/** Its `setUp` gives the `fixed` arrays, which its `stages` are then given too. */
export interface Staged {
  fixed: Node[];
  setUp: Stage[];
  stages: Stage[];
}

export interface Compiled {
  graph: Graph;
  variables: Record<Exclude<Role, 'square'>, Node[]>;
  /** Under walls, the arrays that the stages are given beside the positions: the weights, and then each face's areas. */
  measures: Node[];
  density: Node;
  /** The Hessian's, away from any wall. */
  products: Node[];
  /** The gradient, and the sums of the density and of each field's gradient. What depends on the position alone is fixed. */
  gradient: Staged;
  /** The Hessian's product. What depends on the fields alone is fixed. */
  hessian: Staged;
  /** The summed density, had each point no neighbours. */
  bulk: Node;
  /** The formula is the true one wherever none of these is negative. */
  margins: Node[];
}

function staged(once: Node[], each: Node[], role: Role, results: Node[], totals: Node[] = []): Staged {
  const fixed = fixedParts([...results, ...totals], (node) => node.roles.has(role));
  return { fixed, setUp: schedule(once, fixed), stages: schedule([...fixed, ...each], results, totals) };
}

function floorsOf(problem: Problem, density: Node, finish: Finish): Map<Node, number> {
  const { fields } = reduce(problem);
  const middle = problem.domain.lengths.map((length) => length / 2);
  const phases = phasesOf(problem);
  const floorOf = (operand: Node): number => {
    const values = [...phases, ...phases.map((phase) => phase.map((value, at) => fields[at].mass ?? value))].map(
      (field) => valueAt(operand, { field, position: middle }),
    );
    const sign = Math.sign(values[0]);
    const sizes = values.map((value) => sign * value);
    if (!(Math.min(...sizes) > 0)) return 0;
    const rough = finish === 'rough' ? ROUGH_FLOOR_SHARE * Math.max(...sizes) : 0;
    return sign * Math.max(rough, FLOOR_SHARE * Math.min(...sizes));
  };
  const operands = nodesUnder([density]).flatMap((node) => fragileOperandOf(node) ?? []);
  return new Map(operands.map((operand) => [operand, floorOf(operand)]));
}

function build(problem: Problem, finish: Finish): Compiled {
  const [{ graph, density: given }, { fields, unit, base }] = [sourceOf(problem), reduce(problem)];
  const all = (role: Role, length: number): Node[] => Array.from({ length }, (_, at) => graph.variable(role, at));
  const [field, change, position] = [
    all('field', fields.length),
    all('change', fields.length),
    all('position', graph.dim),
  ];
  const faces = wallEntries(problem).map(([face]) => face);
  const measures = isConfined(problem) ? all('position', graph.dim + 1 + faces.length).slice(graph.dim) : [];
  const [weight = graph.number(1), ...areas] = measures;
  const walls = wallDensity(problem, graph, (face) => areas[faces.indexOf(face)], finish === 'rough' ? 1 : 0);
  const [scaled] = graph.substituted([graph.add(given, walls)], {
    field: fields.map(({ centre, half }, at) => graph.scale(half, field[at], centre)),
  });
  const reduced = graph.scale(1 / unit, scaled, -base.energy / (unit * volumeOf(problem)));
  const floors = floorsOf(problem, reduced, finish);
  const safe = guarded(graph, reduced, (operand) => floors.get(operand) ?? 0);
  const folded = fold(graph, finish === 'rough' ? graph.add(safe, rampartOf(problem, graph)) : safe, fields.length);
  const { density, gradient } = withGradient(graph, folded);
  const products = changesOf(graph, gradient);
  const [bulk] = withoutNeighbours(graph, [reduced]);
  const places = [...position, ...measures];
  const inside = { position: [...position, weight, ...areas.map(() => graph.number(0))] };
  return {
    ...{ graph, variables: { field, change, position }, measures, density, bulk },
    products: areas.length > 0 ? graph.substituted(products, inside) : products,
    gradient: staged(places, field, 'field', gradient, [graph.product(weight, density), ...gradient]),
    hessian: staged([...places, ...field], change, 'change', products),
    margins: [...floors].flatMap(([operand, floor]) => (floor ? [graph.scale(1 / floor, operand, -1)] : [])),
  };
}

const recent = new LRUCache<string, Compiled>({ max: 16 });

export function compiledOf(problem: Problem, finish: Finish = 'exact'): Compiled {
  const key = JSON.stringify([problem, finish]);
  const compiled = recent.get(key) ?? sourceOf(problem).graph.scoped(() => build(problem, finish));
  recent.set(key, compiled);
  return compiled;
}
