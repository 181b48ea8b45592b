import { InputError } from '../services/model/errors.ts';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, type Page, type PageRequest } from '../services/model/pages.ts';

/** A row's place in its listing, so that pages stay right while rows are added. */
type Position = [number, string];

export function positionAfter({ pageToken }: PageRequest): Position | undefined {
  if (!pageToken) return undefined;
  const [, number, text] = /^1 (\S+) ([\w-]*)$/.exec(Buffer.from(pageToken, 'base64url').toString()) ?? [];
  if (!(Math.abs(Number(number)) < 1e300))
    throw new InputError('pageToken is not one that a listing returned. Leave it out to start again.');
  return [Number(number), text];
}

export async function readPage<Item>(
  request: PageRequest,
  read: (limit: number) => Promise<Item[]>,
  positionOf: (item: Item) => Position,
): Promise<Page<Item>> {
  const size = Math.min(request.pageSize || DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE);
  if (!(Number.isInteger(size) && size > 0))
    throw new InputError(`pageSize must be a positive whole number, but is ${size}.`);
  const items = await read(size + 1);
  const token = items.length > size ? `1 ${positionOf(items[size - 1]).join(' ')}` : '';
  return { items: items.slice(0, size), nextPageToken: Buffer.from(token).toString('base64url') };
}
