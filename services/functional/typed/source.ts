// Any problem as a formula, in the user's variables.

import { LRUCache } from 'lru-cache';
import type { Graph } from '../../formula/graph.ts';
import { lower } from '../../formula/lower.ts';
import type { Node } from '../../formula/node.ts';
import { fieldNamesOf, type Problem } from '../../model/problem.ts';
import { functionalNamed } from '../registry.ts';

export interface Source {
  graph: Graph;
  density: Node;
}

const recent = new LRUCache<string, Source>({ max: 16 });

export function variablesOf(problem: Problem): string[] {
  return fieldNamesOf(problem) ?? [functionalNamed(problem.energy.name).variable];
}

/** A built-in energy's pair, such as `chains`, is two parameters there: `chains1` and `chains2`. */
export function lowered(problem: Problem, dim: number = problem.domain.dim): Source {
  const { name, formula = functionalNamed(name).typed, define, parameters: given } = problem.energy;
  const parameters = Object.fromEntries(
    Object.entries(given).flatMap(([key, value]) =>
      Array.isArray(value) ? value.map((each, place) => [`${key}${place + 1}`, each]) : [[key, value]],
    ),
  );
  const fields = variablesOf(problem);
  const { graph, node } = lower(formula, { dim, fields, parameters, define });
  return { graph, density: node };
}

export function sourceOf(problem: Problem): Source {
  const key = JSON.stringify([problem.energy, problem.fields, problem.domain.dim]);
  const source = recent.get(key) ?? lowered(problem);
  recent.set(key, source);
  return source;
}
