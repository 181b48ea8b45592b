// A typed energy's symmetries, by trial. One that is missed lists a state twice, and none is taken on trust.

import { LRUCache } from 'lru-cache';
import { chained, fieldCountOf, keyOf, type Mixing, scaling, unmixed } from '../../field/mixing.ts';
import { boxSymmetries, composed } from '../../field/symmetry.ts';
import { isBuiltIn, reduce } from '../../functional/reduced.ts';
import { sourceOf } from '../../functional/typed/source.ts';
import type { Alignment } from '../../model/outcomes.ts';
import { fixedIn, type Problem, wallsOf } from '../../model/problem.ts';
import { isConfined } from '../../model/walls.ts';
import { CandidateMixings } from './candidate-mixings.ts';
import { Closure } from './closure.ts';
import { ANY_AMOUNTS, findFlows } from './flows.ts';
import { followedBy, type Group, type Motion } from './group.ts';
import { Probes } from './probes.ts';
import { Subject } from './subject.ts';
import { Template } from './template.ts';

const MOST_MIXINGS = 400;
const MOST_PLACINGS = 4096;
/** For each turn of the box. */
const MOST_TRIALS = 1500;

function findPlacings(
  problem: Problem,
  probes: Probes,
  template: Template,
  partnersOf: (turn: Motion) => Mixing[],
): Closure<Alignment> {
  const turns = boxSymmetries(problem.domain.lengths, false, wallsOf(problem));
  const times = (first: Alignment, second: Alignment): Alignment => {
    const product = composed(first, second);
    return { ...product, shift: template.plain(product.shift) };
  };
  const numbersOf = ({ order, flips, shift }: Alignment): number[] => [...order, ...flips.map(Number), ...shift];
  const found = new Closure({ ...turns[0], shift: turns[0].order.map(() => 0) }, times, numbersOf, MOST_PLACINGS);
  const turnOf = ({ order, flips }: Motion): string => `${order}/${flips}`;
  const failed = new Set<string>();
  for (const [place, turn] of turns.entries()) {
    // The first turn is none, and finds every pure shift. After that, one shift for each turn gives all its others.
    if (place > 0 && found.elements.some((each) => turnOf(each) === turnOf(turn))) continue;
    const [mixings, last] = [[undefined, ...partnersOf(turn)], probes.trials + MOST_TRIALS];
    for (const shift of template.shiftsAfter(turn)) {
      const placing = { ...turn, shift };
      if (found.has(placing) || failed.has(found.keyOf(placing)) || probes.trials > last || !found.isWhole) continue;
      const at = mixings.findIndex((mixing) => probes.holds({ ...placing, mixing }));
      if (at >= 0) found.add({ ...placing, ...(at > 0 && { mixing: mixings[at] }) });
      // Were its product with a symmetry one, it would be one too.
      else for (const each of found.elements) failed.add(found.keyOf(times(placing, each)));
    }
  }
  return found;
}

/** The mixing, times whichever generators bring it nearer to none. It is a symmetry just if that is. */
function simplest(mixing: Mixing, generators: readonly Mixing[]): Mixing {
  const identity = unmixed(fieldCountOf(mixing));
  const gapOf = (each: Mixing): number =>
    each.reduce((sum, entry, at) => sum + 9 * (Math.abs(entry) - identity[at]) ** 2 + (entry - identity[at]) ** 2, 0);
  let [best, gap] = [mixing, gapOf(mixing)];
  for (let last: Mixing | undefined, rounds = 0; last !== best && rounds < 8; rounds++) {
    last = best;
    for (const generator of generators) {
      const product = chained(best, generator);
      if (gapOf(product) < gap - 1e-6) [best, gap] = [product, gapOf(product)];
    }
  }
  return best;
}

function findGroup(problem: Problem): Group {
  const subject = new Subject(problem);
  const probes = new Probes(problem, subject);
  const [still] = boxSymmetries(problem.domain.lengths, false);
  const template = new Template(problem, subject, (direction) =>
    ANY_AMOUNTS.every((amount) => probes.holds({ ...still, shift: direction.map((each) => amount * each) })),
  );
  const identity = unmixed(problem.fields.length);
  const candidates = new CandidateMixings(problem, subject);
  const mixings = new Closure(identity, chained, (mixing) => mixing, MOST_MIXINGS);
  const partners: Mixing[] = [];
  const tried = new Set<string>();
  for (const mixing of candidates.all()) {
    const plain = simplest(mixing, mixings.generators);
    if (mixings.has(mixing) || mixings.has(plain) || tried.has(keyOf(plain))) continue;
    tried.add(keyOf(plain));
    if (problem.fields.length > 2 && !probes.holds({ ...still, mixing }, 'bulk')) continue;
    if (probes.holds({ ...still, mixing })) mixings.add(mixing);
    else partners.push(mixing);
  }
  const placings = findPlacings(problem, probes, template, (turn) => [...candidates.asVectors(turn), ...partners]);
  const { slides } = template;
  const asMotion = ({ mixing, ...placing }: Alignment): Motion => ({
    ...{ ...placing, slides },
    ...(mixing && !mixings.has(mixing) && { mixing }),
  });
  return {
    ...{ placings: placings.elements.map(asMotion), placingGenerators: placings.generators.map(asMotion) },
    ...{ mixings: mixings.elements, generators: mixings.generators, isListed: mixings.isWhole, slides },
    ...findFlows(problem, subject, probes, slides),
  };
}

const recent = new LRUCache<string, Group>({ max: 64 });
const known = new WeakMap<Problem, Group>();

/** Only a template makes the sides matter, beyond which of them are equal. */
function keyFor(problem: Problem): string {
  const { lengths, boundary } = problem.domain;
  const { fields, width, general } = reduce(problem);
  const sides =
    isConfined(problem) || sourceOf(problem).density.roles.has('position')
      ? problem.domain
      : lengths.map((each) => lengths.indexOf(each));
  return JSON.stringify([
    problem.energy,
    problem.fields,
    problem.domain.dim,
    sides,
    boundary,
    fields,
    width,
    general?.phases,
  ]);
}

/** A relaxed cell has no sides, and its energy is alike in any box. */
function inSomeBox(problem: Problem): Problem {
  const { cell, dim } = problem.domain;
  return cell ? fixedIn(problem, Array(dim).fill(reduce(problem).width)) : problem;
}

/** Nothing for a built-in energy, which has all the symmetries of its box, and perhaps u → −u. */
export function groupOf(problem: Problem): Group | undefined {
  if (isBuiltIn(problem)) return undefined;
  let group = known.get(problem);
  if (!group) {
    const key = keyFor(problem);
    group = recent.get(key) ?? findGroup(inSomeBox(problem));
    recent.set(key, group);
    known.set(problem, group);
  }
  return group;
}

/** Whether u → −u, in every reduced field at once, maps the problem onto itself. */
export function hasNegation(problem: Problem): boolean {
  const negation = keyOf(scaling(problem.fields.map(() => -1)));
  return groupOf(problem)?.mixings.some((mixing) => keyOf(mixing) === negation) ?? reduce(problem).hasNegation;
}

/** Each placing with each listed mixing. Those of a built-in energy are all its symmetries. */
export function symmetriesOf(problem: Problem): Motion[] {
  const group = groupOf(problem);
  if (!group) return boxSymmetries(problem.domain.lengths, reduce(problem).hasNegation, wallsOf(problem));
  return group.mixings.flatMap((mixing, at) =>
    group.placings.map((placing) => (at ? followedBy(placing, mixing) : placing)),
  );
}
