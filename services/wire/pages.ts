import { InputError } from '../model/errors.ts';

const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 1000;

export interface PageRequest {
  pageSize?: number;
  pageToken?: string;
}

export interface Page<Item> {
  items: Item[];
  /** Empty on the last page. */
  nextPageToken: string;
}

/** Follows page tokens until `limit` items, or all of them, are in hand. */
export async function collect<Item>(
  read: (page: PageRequest) => Promise<Page<Item>>,
  limit: number = Number.POSITIVE_INFINITY,
): Promise<Item[]> {
  const items: Item[] = [];
  let pageToken = '';
  do {
    const page = await read({ pageToken, pageSize: Math.min(MAX_PAGE_SIZE, limit - items.length) });
    items.push(...page.items);
    pageToken = page.nextPageToken;
  } while (pageToken && items.length < limit);
  return items;
}

/** A row's place in its listing, so that pages stay right while rows are added. */
type Position = [number, string];

/** In base64url. The dashboard makes them too, to jump to a run. */
export function tokenAfter(position: Position): string {
  const bytes = new TextEncoder().encode(`1 ${position.join(' ')}`);
  return btoa(String.fromCharCode(...bytes))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
}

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
  return {
    items: items.slice(0, size),
    nextPageToken: items.length > size ? tokenAfter(positionOf(items[size - 1])) : '',
  };
}
