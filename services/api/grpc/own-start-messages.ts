// A launch with starts of the caller's own, as one stream of messages.
import { MAX_GRID_POINTS } from '../../model/choices.ts';
import { InputError } from '../../model/errors.ts';
import { MAX_OWN_STARTS, type OwnStart } from '../../model/own-start.ts';
import { product } from '../../model/problem.ts';
import type { RequestInit, RequestOf } from './definition.ts';
import { chunksOf, joinChunks } from './field-chunks.ts';

type Request = RequestOf<'launchWithStarts'>;

export function* messagesOf(starts: readonly OwnStart[]): Generator<RequestInit<'launchWithStarts'>> {
  for (const { field, ...start } of starts)
    for (const [place, chunk] of Array.from(chunksOf(field)).entries())
      yield place === 0 ? { start, chunk } : { chunk };
}

/** The first message, and the starts. Together they may be as large as one field. */
export async function joinStarts(messages: AsyncIterable<Request>): Promise<{ first?: Request; starts: OwnStart[] }> {
  const source = messages[Symbol.asyncIterator]();
  const take = async (): Promise<Request | undefined> => (await source.next()).value;
  const first = await take();
  let next = first?.start || first?.chunk ? first : await take();
  async function* untilNextStart(): AsyncGenerator<Request> {
    do {
      yield next as Request;
      next = await take();
    } while (next && !next.start);
  }
  const starts: OwnStart[] = [];
  for (let points = 0; next; ) {
    const { start, chunk } = next;
    if (!start) throw new InputError("The message with a field's first chunk must have `start`, which names it.");
    points += product(chunk?.shape ?? []);
    if (starts.length === MAX_OWN_STARTS || points > MAX_GRID_POINTS)
      throw new InputError(
        `A campaign may have ${MAX_OWN_STARTS} starts of your own, with ${MAX_GRID_POINTS} points in all. Give fewer, or coarser ones.`,
      );
    starts.push({ ...start, field: (await joinChunks(untilNextStart())).field });
  }
  return { first, starts };
}
