import { LRUCache } from 'lru-cache';

/** Answers that are costly to make. Callers who ask together share one making, and it is kept while there is room. */
export function recentAnswers<Answer extends object>(
  room: LRUCache.Options<string, Answer, () => Promise<Answer>>,
): (key: string, make: () => Promise<Answer>) => Promise<Answer> {
  const kept = new LRUCache({ ...room, fetchMethod: (_key, _stale, { context }) => context(), ignoreFetchAbort: true });
  return (key, make) => kept.forceFetch(key, { context: make });
}
