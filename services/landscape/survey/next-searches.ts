import type { Search } from '../../model/jobs.ts';
import type { EndedSearch, PlannedSearch, SearchRecord, Vertex } from '../../model/search-record.ts';
import type { Goal } from '../../model/transitions.ts';
import { type Distance, nextPairs } from './next-pairs.ts';

// The next wave of a campaign's searches, for one problem. It depends on what has ended, and never on when.

/** A path with more tops than this is too rough to be worth them all. */
const MOST_TOPS = 8;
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
      ? [{ sourceStateId, search, name: `${sourceStateId} ${search.targetStateId} ${search.alignment}` }]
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

function linksOf({ nodes, searches }: SearchRecord): { ends: string[] }[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const ends = new Map<string, string[]>();
  for (const { sourceStateId, search, stateId } of searches) {
    const [saddle, end] = [sourceStateId, stateId].map((id) => byId.get(id ?? ''));
    if (search.kind === 'downhill' && saddle && end?.morseIndex === 0 && end.energy < saddle.energy)
      ends.set(saddle.id, [...(ends.get(saddle.id) ?? []), end.id]);
  }
  return [...ends.values()].filter((each) => each.length === 2).map((each) => ({ ends: each }));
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
  /** For each steady uniform field, whether it may be a minimizer. */
  uniforms: boolean[];
  /** Costly, and asked for only when pairs are to be chosen. */
  distances(ids: string[]): Promise<Distance>;
}

/** None, once the campaign has done what it can. */
export async function nextSearches({ record, goal, uniforms, distances }: Searching): Promise<PlannedSearch[]> {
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
  if (wanted.length === 1) return sourcesOf(searches, 'beside').size > 0 ? [] : besideSearches(wanted[0], 1);
  const distance = await distances(minimizers.map(({ id }) => id));
  return nextPairs(record, wanted, linksOf(record), goal.neighbours ?? 1, distance);
}
