import { type ReactNode, useState } from 'react';
import { useJson, withQuery } from '../api.ts';
import { Loaded } from './notices.tsx';

interface PagedProps<Row> {
  /** Both the route and the key of its list. */
  listing: 'campaigns' | 'runs' | 'workers';
  query: Record<string, string | number | undefined>;
  refreshMs?: number;
  children(rows: Row[]): ReactNode;
}

/** One page of a listing at a time. Give it a new `key` when the query changes. */
export function Paged<Row>({ listing, query, refreshMs, children }: PagedProps<Row>): ReactNode {
  const [tokens, setTokens] = useState<string[]>([]);
  const page = useJson<Record<string, Row[]> & { nextPageToken: string }>(
    withQuery(`/${listing}`, { ...query, pageToken: tokens.at(-1) }),
    () => refreshMs ?? false,
  );
  const next = page.data?.nextPageToken;
  return (
    <>
      <Loaded query={page}>{(data) => children(data[listing])}</Loaded>
      {(next || tokens.length > 0) && (
        <div className="row pager">
          <span className="note">Page {tokens.length + 1}</span>
          <button type="button" disabled={tokens.length === 0} onClick={() => setTokens(tokens.slice(0, -1))}>
            Previous
          </button>
          <button type="button" disabled={!next} onClick={() => next && setTokens([...tokens, next])}>
            Next
          </button>
        </div>
      )}
    </>
  );
}
