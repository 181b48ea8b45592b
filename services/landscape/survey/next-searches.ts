import type { Search } from '../../model/jobs.ts';
import type { EndedSearch, Link, PlannedSearch, SearchRecord, Vertex } from '../../model/search-record.ts';
import type { Goal } from '../../model/transitions.ts';
import { nextPairs } from './next-pairs.ts';
import { type Distance, Pairing } from './pairing.ts';
import { tighten } from './tighten.ts';

// The next wave of a campaign's searches, for one problem. It depends on what has ended, and never on when.

/** A path with more tops than this is too rough to be worth them all. */
const MOST_TOPS = 8;
/** The routes from so many of the lowest minimizers to the very lowest are tightened. */
const MOST_TIGHTENED = 4;
/** From one state to one Morse index. */
const TRIES = { down: 3, up: 4 };

function sourcesOf(searches: readonly EndedSearch[], kind: Search['kind']): Set<string | null> {
  return new Set(searches.filter(({ search }) => search.kind === kind).map(({ sourceStateId }) => sourceStateId));
}

function owedSides({ nodes, searches }: SearchRecord): PlannedSearch[] {
  const followed = sourcesOf(searches, 'downhill');
  return nodes
    .filter(({ id, morseIndex }) => morseIndex === 1 && !followed.has(id))
    .flatMap(({ id }) => [0, 1].map((side) => ({ sourceStateId: id, search: { kind: 'downhill', side } as const })));
}

/** A path through other minimizers has a saddle at each of its tops. */
function owedTops({ searches }: SearchRecord): PlannedSearch[] {
  const paths = searches.flatMap(({ sourceStateId, search }) =>
    search.kind === 'between'
      ? [
          {
            sourceStateId,
            search,
            name: `${sourceStateId} ${search.targetStateId} ${search.alignment} ${search.front?.draw}`,
          },
        ]
      : [],
  );
  const split = new Set(paths.filter(({ search }) => search.top > 0).map(({ name }) => name));
  return paths
    .filter(({ name }) => !split.has(name))
    .flatMap(({ sourceStateId, search: { tops = 1, ...search } }) =>
      Array.from({ length: Math.min(tops, MOST_TOPS) - 1 }, (_, place) => ({
        sourceStateId,
        search: { ...search, top: place + 1 },
      })),
    );
}

function linksOf({ nodes, searches }: SearchRecord): Link[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const links = new Map<Vertex, Link>();
  for (const [provenAt, { sourceStateId, search, stateId }] of searches.entries()) {
    const [saddle, end] = [sourceStateId, stateId].map((id) => byId.get(id ?? ''));
    if (search.kind === 'downhill' && saddle && end?.morseIndex === 0 && end.energy < saddle.energy)
      links.set(saddle, { ends: [...(links.get(saddle)?.ends ?? []), end.id], energy: saddle.energy, provenAt });
  }
  return [...links.values()].filter(({ ends }) => ends.length === 2);
}

/** Down to each lower index, and up to the next. The two sides of a transition state are followed instead. */
function besideSearches({ id, morseIndex: from }: Vertex, maxIndex: number): PlannedSearch[] {
  const lower = from > 1 ? [...Array(Math.min(from, maxIndex + 1)).keys()].reverse() : [];
  const indexes = [
    ...lower.flatMap((to) => Array(TRIES.down).fill(to)),
    ...(from < maxIndex ? Array(TRIES.up).fill(from + 1) : []),
  ];
  return indexes.map((to) => ({ sourceStateId: id, search: { kind: 'beside', from, to } }));
}

/** The uniform state is the top of a small landscape, so it is searched from whatever its index. */
function nextBeside({ nodes, searches }: SearchRecord, { maxIndex, maxRuns = 0 }: Goal): PlannedSearch[] {
  const done = sourcesOf(searches, 'beside');
  const room = maxRuns - searches.filter(({ search }) => search.kind === 'beside').length;
  return [
    ...nodes.filter(({ isUniform }) => isUniform),
    ...nodes.filter(({ isUniform, morseIndex }) => !isUniform && morseIndex <= maxIndex),
  ]
    .filter(({ id }) => !done.has(id))
    .flatMap((node) => besideSearches(node, maxIndex))
    .slice(0, Math.max(0, room));
}

export interface Searching {
  record: SearchRecord;
  goal: Goal;
  seed: number;
  /** For each steady uniform field, whether it may be a minimizer. */
  uniforms: boolean[];
  /** Costly, and asked for only when pairs are to be chosen. */
  distances(ids: string[]): Promise<Distance>;
}

/** None, once the campaign has done what it can. */
export async function nextSearches({ record, goal, seed, uniforms, distances }: Searching): Promise<PlannedSearch[]> {
  const { nodes, searches } = record;
  const isEntered =
    sourcesOf(searches, 'uniform').size > 0 || nodes.filter(({ isUniform }) => isUniform).length >= uniforms.length;
  const ranks = [...uniforms.keys()].filter((rank) => !isEntered && (uniforms[rank] || goal.kind === 'saddles'));
  if (ranks.length > 0)
    return ranks.map((rank) => ({ sourceStateId: null, search: { kind: 'uniform', ...(rank > 0 && { rank }) } }));
  const owed = [...owedSides(record), ...owedTops(record)];
  if (goal.kind === 'saddles') return [...owed, ...nextBeside(record, goal)];
  if (owed.length > 0) return owed;

  const minimizers = nodes.filter(({ morseIndex }) => morseIndex === 0);
  const wanted = minimizers.filter(({ isOriginal, isUniform }) => isOriginal || isUniform).slice(0, goal.lowest);
  // A lone minimizer has nothing to be paired with, but there may be a way out of it.
  if (wanted.length === 1 && !goal.ends)
    return sourcesOf(searches, 'beside').size > 0 ? [] : besideSearches(wanted[0], 1);
  const distance = await distances(minimizers.map(({ id }) => id));
  const [links, pairing, { patience = 0 }] = [linksOf(record), new Pairing(searches), goal];
  const tightening = { record, links, distance, patience, seed };
  if (goal.ends) {
    const ends = minimizers.filter(({ id }) => goal.ends?.includes(id));
    // A finer grid may since have shown an end to be a saddle.
    if (ends.length === 2) tighten(pairing, ends, tightening, true);
    return pairing.planned;
  }
  const pairs = nextPairs(record, wanted, links, goal.neighbours ?? 1, distance);
  if (pairs.length > 0) return pairs;
  for (const other of wanted.slice(1, 1 + MOST_TIGHTENED)) tighten(pairing, [other, wanted[0]], tightening, false);
  return pairing.planned;
}
