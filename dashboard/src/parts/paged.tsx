import { type ReactNode, useRef } from 'react';
import { useAddressValue } from '../address.ts';
import { useJson, withQuery } from '../api.ts';
import { Loaded } from './notices.tsx';
import { Jump, pageKey, showTop } from './pager.tsx';

interface PagedProps<Row> {
  /** Both the route and the key of its list. */
  listing: 'campaigns' | 'runs' | 'workers';
  query: Record<string, string | number | undefined>;
  refreshMs?: number;
  /** For a listing whose rows are numbered from 0: how many there are, and the token of the page that starts at one. */
  numbered?: { label: string; count: number; tokenAt(number: number): string };
  children(rows: Row[]): ReactNode;
}

/** One page of a listing at a time. The address holds the tokens of the pages so far, so forget them when the query changes. */
export function Paged<Row>({ listing, query, refreshMs, numbered, children }: PagedProps<Row>): ReactNode {
  const [trail, setTrail] = useAddressValue(pageKey(listing));
  const frame = useRef<HTMLDivElement>(null);
  const tokens = trail.split('.').filter(Boolean);
  const path = withQuery(`/${listing}`, { ...query, pageToken: tokens.at(-1) });
  const page = useJson<Record<string, Row[]> & { nextPageToken: string }>(path, () => refreshMs ?? false, true);
  const next = page.data?.nextPageToken;
  const turnTo = (later: string[]): void => {
    if (!page.isPlaceholderData) setTrail(later.join('.'));
    showTop(frame.current);
  };
  return (
    <div ref={frame} className="stack" aria-busy={page.isPlaceholderData}>
      <Loaded query={page}>{(data) => children(data[listing])}</Loaded>
      {(next || tokens.length > 0) && (
        <nav className="row pager" aria-label={`Pages of ${listing}`}>
          {numbered && (
            <Jump
              label={numbered.label}
              least={0}
              most={numbered.count - 1}
              onJump={(number) => turnTo(number > 0 ? [...tokens, numbered.tokenAt(number)] : [])}
            />
          )}
          <button type="button" disabled={tokens.length === 0} onClick={() => turnTo(tokens.slice(0, -1))}>
            Previous
          </button>
          <button type="button" disabled={!next} onClick={() => next && turnTo([...tokens, next])}>
            Next
          </button>
        </nav>
      )}
    </div>
  );
}
