// Any problem as a formula, in the user's variables.

import { LRUCache } from 'lru-cache';
import type { Graph } from '../../formula/graph.ts';
import { lower } from '../../formula/lower.ts';
import type { Node } from '../../formula/node.ts';
import type { Problem } from '../../model/problem.ts';
import { namesIn } from '../names-in.ts';
import { functionalNamed } from '../registry.ts';

export interface Source {
  graph: Graph;
  density: Node;
}

const recent = new LRUCache<string, Source>({ max: 16 });

export function lowered(problem: Problem, dim: number = problem.domain.dim): Source {
  const { name, formula = functionalNamed(name).typed } = problem.energy;
  const { graph, node } = lower(formula, { ...namesIn(problem), dim });
  return { graph, density: node };
}

export function sourceOf(problem: Problem): Source {
  const key = JSON.stringify([problem.energy, problem.fields, problem.domain.dim]);
  const source = recent.get(key) ?? lowered(problem);
  recent.set(key, source);
  return source;
}
