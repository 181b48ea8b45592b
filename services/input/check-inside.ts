// Shapes given by a formula that are well formed, but that no grid can solve on.

import { fold } from '../formula/fold.ts';
import { type Node, nodesUnder } from '../formula/node.ts';
import { defaultGrid } from '../functional/grid.ts';
import { depthsOn } from '../functional/outline.ts';
import { reduce } from '../functional/reduced.ts';
import { powersOf } from '../functional/typed/powers.ts';
import { lowered } from '../functional/typed/source.ts';
import { shapeSizesOf } from '../functional/volume.ts';
import { InputError } from '../model/errors.ts';
import { type Problem, product, wallsOf } from '../model/problem.ts';

/** In widths: the least volume for each unit of the rim's area. For a film that is half its thickness. */
const LEAST_DEPTH = 0.5;
const MOST_DIM = 3;
/** Pieces are counted on a grid of about so many samples, at most. */
const MOST_SAMPLES = 2 ** 17;

export function checkFilled(problem: Problem): void {
  const { dim, lengths } = problem.domain;
  if (dim > MOST_DIM)
    throw new InputError(`inside works in up to ${MOST_DIM} dimensions, and dim is ${dim}. Lower dim.`);
  if (shapeSizesOf(problem).volume > 0) return;
  throw new InputError(
    `inside is positive nowhere in the box of ${lengths.join('×')}, so the shape is empty. Positions run from 0 to each side: check its sign, and its centre.`,
  );
}

function pieceCount(problem: Problem): number {
  const [grid, walls] = [defaultGrid(problem), wallsOf(problem)];
  const shrink = Math.min(1, (MOST_SAMPLES / product(grid)) ** (1 / grid.length));
  const shape = grid.map((side) => Math.ceil(shrink * side));
  const [left, strides] = [depthsOn(problem, shape), shape.map((_, axis) => product(shape.slice(axis + 1)))];
  let count = 0;
  for (let first = 0; first < left.length; first++) {
    if (!(left[first] > 0)) continue;
    const members = [first];
    left[first] = 0;
    for (const at of members)
      for (const [axis, stride] of strides.entries())
        for (const step of [1, -1]) {
          const index = (Math.floor(at / stride) % shape[axis]) + step;
          const isBeyond = index < 0 || index === shape[axis];
          const next = at + step * stride * (isBeyond ? 1 - shape[axis] : 1);
          if ((isBeyond && walls?.[axis]) || !(left[next] > 0)) continue;
          left[next] = 0;
          members.push(next);
        }
    // A sharp corner may leave a sample or two by themselves.
    if (members.length > 2) count++;
  }
  return count;
}

function checkOperators(problem: Problem): void {
  const [{ graph, density }, { dim }] = [lowered(problem), problem.domain];
  const { symbols, rest } = fold(graph, density, problem.fields.length);
  const operators = nodesUnder([rest]).filter((node) => node.kind === 'apply');
  const isOfLaplacian = (symbol: Node): boolean => powersOf(symbol, dim, reduce(problem).width ** -2) !== undefined;
  if (operators.every(({ odd, symbol }) => !odd && isOfLaplacian(symbol)) && symbols.flat().every(isOfLaplacian))
    return;
  throw new InputError(
    'With inside, derivatives must come from the Laplacian: grad2 of fields with constant factors, lap, and filters that are sums of whole powers of k^2, such as 1/k^2. This energy has others. Use a box with walls, or a disc, ball or cylinder.',
  );
}

export function checkInside(problem: Problem): void {
  checkOperators(problem);
  const [{ volume, area }, { width }] = [shapeSizesOf(problem), reduce(problem)];
  const pieces = volume < LEAST_DEPTH * width * area ? 0 : pieceCount(problem);
  if (pieces === 0)
    throw new InputError(
      `The shape is about ${Number(((2 * volume) / area).toPrecision(2))} thick, which is too thin for interfaces about ${Number(width.toPrecision(2))} wide, and for their grid. Make it thicker, in the energy's units.`,
    );
  if (pieces > 1)
    throw new InputError(
      `inside gives ${pieces} separate pieces, or necks too thin for the grid. Keep one piece, or join them by necks at least ${Number((2 * width).toPrecision(2))} wide.`,
    );
}
