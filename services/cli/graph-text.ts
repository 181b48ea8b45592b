import { describeProblem } from '../functional/describe.ts';
import { parametersOf } from '../functional/registry.ts';
import type { State } from '../model/catalog.ts';
import { plural } from '../model/describe.ts';
import { joinedGroups } from '../model/graph.ts';
import { boxOf } from '../model/problem-json.ts';
import { describeSupport, type Edge, type Route, type SupportedRoute, type Transition } from '../model/transitions.ts';
import type { Catalog } from '../wire/service.ts';
import { stateTables, table } from './format.ts';

// Transitions, edges and routes on a terminal.

const LOWEST_SHOWN = 20;

function withRest(text: string, count: number): string {
  return count > LOWEST_SHOWN ? `${text}\nand ${count - LOWEST_SHOWN} more, in --json.` : text;
}

function marginalWarnings(states: readonly State[]): string[] {
  const ids = states.filter(({ stability }) => stability === 'marginal').map(({ id }) => id);
  return ids.length === 0
    ? []
    : [
        `Marginal, and perhaps able to slide out with no barrier at all: ${ids.slice(0, 5).join(', ')}${ids.length > 5 ? ' and more' : ''}.`,
      ];
}

/** One table for each problem. */
function byProblem(states: readonly State[], describe: (own: State[]) => string): string {
  const placeOf = (state: State): number[] => [
    ...Object.values(parametersOf(boxOf(state))).flat(),
    ...boxOf(state).fields.map(({ mass = 0 }) => mass),
  ];
  const inSweepOrder = states.toSorted(
    (a, b) =>
      placeOf(a)
        .map((value, at) => value - placeOf(b)[at])
        .find(Boolean) ?? 0,
  );
  return [...new Set(inSweepOrder.map(({ problemId }) => problemId))]
    .map((id) => states.filter(({ problemId }) => problemId === id))
    .map((own) => describe(own))
    .join('\n\n');
}

function describeJoining(minimizers: readonly State[], transitions: readonly Transition[]): string {
  const [largest = [], ...others] = joinedGroups(
    minimizers.map(({ id }) => id),
    transitions,
  );
  const found = plural(transitions.length, 'transition');
  if (minimizers.length < 2) return `${found}; there is ${minimizers.length === 1 ? 'only one' : 'no'} minimizer.`;
  if (others.length === 0)
    return `${found}, joining ${minimizers.length === 2 ? 'both' : `all ${minimizers.length}`} minimizers.`;
  const apart = others.flat();
  return `${found}, joining ${largest.length} of ${minimizers.length} minimizers. Apart from those: ${apart.slice(0, 5).join(', ')}${apart.length > 5 ? ` and ${apart.length - 5} more` : ''}.`;
}

export function transitionsText(states: readonly State[], transitions: readonly Transition[]): string {
  return byProblem(states, (own) => {
    const names = new Map(own.map(({ id, name }) => [id, name]));
    const found = transitions.filter(({ saddleId }) => names.has(saddleId));
    const minimizers = own.filter(({ stability }) => stability !== 'saddle');
    const listing = table(found.slice(0, LOWEST_SHOWN), [
      ['SADDLE', ({ saddleId }) => saddleId],
      ['ENERGY', ({ energy }) => energy.toPrecision(8), 'right'],
      ['FROM', ({ ends }) => names.get(ends[0])],
      ['BARRIER', ({ barriers }) => barriers[0].toPrecision(4), 'right'],
      ['TO', ({ ends }) => (ends[0] === ends[1] ? 'itself, shifted or turned' : names.get(ends[1]))],
      ['BARRIER BACK', ({ barriers }) => barriers[1].toPrecision(4), 'right'],
    ]);
    const parts = [
      stateTables(minimizers.map((state) => ({ ...state, hits: state.hits - state.guidedHits }))),
      found.length > 0 && withRest(listing, found.length),
      [describeJoining(minimizers, found), ...marginalWarnings(minimizers)].join('\n'),
    ];
    return parts.filter(Boolean).join('\n\n');
  });
}

export function edgesText(states: readonly State[], edges: readonly Edge[]): string {
  return byProblem(states, (own) => {
    const listing = table(own.slice(0, LOWEST_SHOWN), [
      ['ID', ({ id }) => id],
      ['ENERGY', ({ energy }) => energy.toPrecision(8), 'right'],
      // An eigenvalue within the noise could have either sign.
      [
        'INDEX',
        ({ morseIndex, softModes }) => (softModes > 0 ? `${morseIndex} to ${morseIndex + softModes}` : morseIndex),
        'right',
      ],
      ['STATE', ({ name }) => name],
      [
        'DOWNHILL TO',
        ({ id }) =>
          edges
            .filter(({ from }) => from === id)
            .map(({ to }) => to)
            .join(' '),
      ],
    ]);
    return `${describeProblem(own[0].problem)}\n${withRest(listing, own.length)}`;
  });
}

/** Saddles included. */
export function statesAlong(catalog: Catalog, { transitions }: Route): Promise<State[]> {
  const ids = transitions.flatMap(({ saddleId, ends }, step) => [...(step === 0 ? [ends[0]] : []), saddleId, ends[1]]);
  return Promise.all(ids.map((id) => catalog.state(id)));
}

export function routeText(route: SupportedRoute, states: readonly State[]): string {
  const { barrier, transitions } = route;
  if (transitions.length === 0) return 'Those are one state.';
  const listing = table(states, [
    ['ID', ({ id }) => id],
    ['ENERGY', ({ energy }) => energy.toPrecision(8), 'right'],
    ['ABOVE THE FIRST', ({ energy }) => (energy - states[0].energy).toPrecision(4), 'right'],
    ['STATE', ({ name, stability }) => (stability === 'saddle' ? `  over a saddle: ${name}` : name)],
  ]);
  const verdict = `The barrier is ${barrier.toPrecision(6)}, in ${plural(transitions.length, 'step')}. It is an upper bound, since a lower route may be unfound.`;
  return [listing, '', verdict, describeSupport(route), ...marginalWarnings(states)].join('\n');
}
