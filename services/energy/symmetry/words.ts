import { fieldCountOf, imagesOf, keyOf, type Mixing, rowsOf, unmixed } from '../../field/mixing.ts';
import { variablesOf } from '../../functional/variables.ts';
import { AXIS_NAMES, type Problem, wallsOf } from '../../model/problem.ts';
import { listed } from '../../model/shape-names.ts';
import { roundAxes } from '../../model/walls.ts';
import { groupOf } from './find.ts';
import { type Group, inUserVariables, type Motion, turningSets } from './group.ts';

/** Such as "1 − a − b". The row's last entry is its constant. */
function sumOf(row: readonly number[], names: readonly string[]): string {
  const places = row.slice(0, -1).some((each) => each > 1e-9) ? [...row.keys()] : [names.length, ...names.keys()];
  const terms = places.flatMap((at) => {
    const size = Number(Math.abs(row[at]).toPrecision(6));
    if (size < 1e-9) return [];
    return [`${row[at] < 0 ? '−' : '+'} ${[size === 1 && names[at] ? '' : size, names[at]].filter(Boolean).join(' ')}`];
  });
  return terms.join(' ').replace(/^\+ /, '').replace(/^− /, '−');
}

function changesIn(mixing: Mixing, names: readonly string[]): string[] {
  const images = rowsOf(mixing).map((row) => sumOf(row, names));
  return images.flatMap((image, at) => {
    const other = names.indexOf(image);
    if (other >= 0 && images[other] === names[at]) return other > at ? [`${names[at]} ↔ ${image}`] : [];
    return [`${names[at]} → ${image}`];
  });
}

function describeMotion(problem: Problem, motion: Motion): string {
  const { order, flips, shift = [], mixing } = inUserVariables(problem, motion);
  const { lengths } = problem.domain;
  const ofBox = order.flatMap((from, axis) => [
    ...order.map((_, at) => (at === from ? (flips[axis] ? -1 : 1) : 0)),
    lengths[axis] * (flips[axis] && wallsOf(problem)?.[axis] ? 1 : (shift[axis] ?? 0)),
  ]);
  const changes = changesIn(ofBox, AXIS_NAMES.slice(0, fieldCountOf(ofBox)));
  const ofFields = mixing ? changesIn(mixing, variablesOf(problem)) : [];
  const [first, ...others] = [...changes, ...ofFields];
  return others.length > 0 ? `${first} with ${listed(others)}` : first;
}

function directionOf(slide: readonly number[]): string {
  return slide.filter(Boolean).length === 1 ? AXIS_NAMES[slide.findIndex(Boolean)] : `[${slide.join(' ')}]`;
}

function describeFlows(problem: Problem, group: Group): string[] {
  const names = variablesOf(problem);
  const describeSet = (set: number[]): string =>
    set.length === 1 ? `adding any number to ${names[set[0]]}` : `turning (${set.map((at) => names[at]).join(', ')})`;
  const { slides, turns, screws } = group;
  return [
    ...(slides.length > 0 ? [`any shift along ${listed(slides.map(directionOf))}`] : []),
    ...turningSets(turns).map(describeSet),
    ...screws.map(
      ({ shift, rates }) =>
        `any shift along ${directionOf(shift)} with ${listed(turningSets([rates]).map(describeSet))}`,
    ),
  ];
}

/** Those that take some field where the earlier ones cannot. Too many to list are found with many repeats. */
function joining(generators: readonly Mixing[]): Mixing[] {
  const kept: Mixing[] = [];
  const own = rowsOf(unmixed(fieldCountOf(generators[0])));
  let reached = own.map((row) => [keyOf(row)]);
  for (const mixing of generators) {
    if (rowsOf(mixing).every((row, at) => reached[at].includes(keyOf(row)))) continue;
    kept.push(mixing);
    reached = own.map((row) => imagesOf([row], kept).map(keyOf));
  }
  return kept;
}

/** Symmetries whose products make all that were found for a typed energy. Nothing for a built-in one. */
export function describeSymmetries(problem: Problem): string[] {
  const group = groupOf(problem);
  if (!group) return [];
  const [still] = group.placings;
  const sets = turningSets(group.turns).flat();
  // Among fields that turn, one reflection stands for all their exchanges.
  const isAmongTurning = (mixing: Mixing): boolean =>
    rowsOf(mixing).every((row, at) => sets.includes(at) || keyOf(row) === keyOf(rowsOf(group.mixings[0])[at]));
  const reflection = group.generators.find(isAmongTurning);
  const generators = (group.isListed ? group.generators : joining(group.generators)).filter(
    (each) => each === reflection || !isAmongTurning(each),
  );
  const motions = [...group.placingGenerators, ...generators.map((mixing) => ({ ...still, mixing }))];
  const round = roundAxes(problem);
  const isOfRound = ({ order, flips, mixing }: (typeof motions)[number]): boolean =>
    round.length > 0 && !mixing && order.every((from, axis) => round.includes(axis) || (from === axis && !flips[axis]));
  const turning =
    round.length > 0
      ? [`any turn or reflection about the ${problem.domain.shape === 'cylinder' ? 'axis' : 'centre'}`]
      : [];
  return [
    ...turning,
    ...describeFlows(problem, group),
    ...motions.filter((motion) => !isOfRound(motion)).map((motion) => describeMotion(problem, motion)),
  ];
}
