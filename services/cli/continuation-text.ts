// What `follow` found, on a terminal.

import type { Campaign } from '../model/catalog.ts';
import {
  bifurcationsOf,
  type Continuation,
  type Curve,
  type CurvePoint,
  curveName,
  curvesOf,
  END_WORDS,
  eventName,
  type Following,
} from '../model/continuation.ts';
import { plural } from '../model/describe.ts';
import { table } from './format.ts';

const PLAIN_POINTS_SHOWN = 16;

function curveText(name: string, found: Continuation, curve: Curve & { bifurcation?: number }): string {
  const { branch, events, ends } = curve;
  const eventAt = ({ id }: CurvePoint): string | undefined => {
    const event = events.find(({ pointId }) => pointId === id);
    return event && eventName(found, event) + (event.modes > 1 ? `, of ${event.modes} modes` : '');
  };
  const every = Math.ceil(branch.length / PLAIN_POINTS_SHOWN);
  const rows = branch.filter(
    (point, at) => at % every === 0 || at === branch.length - 1 || point.stateId || eventAt(point),
  );
  const listing = table(rows, [
    ['POINT', ({ id }) => id],
    [name, ({ value }) => value.toPrecision(8), 'right'],
    ['ENERGY', ({ energy }) => energy.toPrecision(10), 'right'],
    [
      'INDEX',
      (point) => (eventAt(point) ? '' : `${point.morseIndexIsLowerBound ? '≥' : ''}${point.morseIndex}`),
      'right',
    ],
    ['GRID', ({ grid }) => grid.join('×'), 'right'],
    ['EVENT', eventAt],
    ['STATE', ({ stateId }) => stateId],
  ]);
  return [
    `Along ${name}, ${curveName(curve)} has ${plural(branch.length, 'point')}${rows.length < branch.length ? `; --json gives them all` : ''}.`,
    ...(rows.length > 0 ? [listing] : []),
    ends[0] === ends[1]
      ? `At each end it ${END_WORDS[ends[0]]}.`
      : `At its first point it ${END_WORDS[ends[0]]}. At its last it ${END_WORDS[ends[1]]}.`,
    ...(branch.some((point) => point.morseIndexIsLowerBound)
      ? ['Where the index is a lower bound, no bifurcation is seen.']
      : []),
  ].join('\n');
}

/** `command` makes a whole command of some words. */
export function continuationText(
  { id, status, scope }: Campaign,
  found: Continuation,
  command: (words: string) => string,
): string {
  const { name, switches = [] } = scope.following as Following;
  const count = bifurcationsOf(found).length;
  const [missing, untried] = [
    switches.filter((each) => each > count),
    [...Array(count).keys()].find((at) => !switches.includes(at + 1)),
  ];
  const unopened = found.branch.filter(({ stateId }) => !stateId);
  const advice = [
    missing.length > 0 &&
      `The branch has ${plural(count, 'bifurcation')}, so there is no number ${missing.join(' or ')} to switch at.`,
    untried !== undefined && `To switch at a bifurcation: ${command(`follow ${id} --switch ${untried + 1}`)}`,
    unopened.length > 0 &&
      `To open a point as a state: ${command(`follow ${id} --open ${unopened[unopened.length >> 1].id}`)}`,
    found.branch.length > 0 && `For the diagram: ${command(`export ${id} --out ${id}.svg`)}`,
  ];
  const curves = curvesOf(found).map((curve) => curveText(name, found, curve));
  return [...curves, status === 'completed' && advice.filter(Boolean).join('\n')].filter(Boolean).join('\n\n');
}
