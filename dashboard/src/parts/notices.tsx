import type { UseQueryResult } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { isRefusal } from '../api.ts';
import { useLiveness, useReachFlags } from '../pulse.tsx';

export function Notice({ title, children, role }: { title: string; children?: ReactNode; role?: 'alert' }): ReactNode {
  return (
    <div className="notice" role={role}>
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Loading({ words = 'Loading…' }: { words?: string }): ReactNode {
  return <output className="loading">{words}</output>;
}

/** Shows the data once it is there. If a later refresh fails, the last data stays under a warning, unless the thing is gone. */
export function Loaded<Data>({
  query,
  waiting,
  children,
}: {
  query: UseQueryResult<Data>;
  /** What to say until then. */
  waiting?: string;
  children: (data: Data) => ReactNode;
}): ReactNode {
  const { data, error } = query;
  const { failure } = useLiveness();
  if (data !== undefined && !isRefusal(error, 404)) {
    return (
      <>
        {error && !failure && (
          <p className="warning" role="alert">
            No longer up to date. {error.message}
          </p>
        )}
        {children(data)}
      </>
    );
  }
  if (!error) return <Loading words={waiting} />;
  return (
    <Notice title={data === undefined ? 'This could not be loaded' : 'This has been deleted'} role="alert">
      <p>{error.message}</p>
      <button type="button" onClick={() => query.refetch()}>
        Try again
      </button>
    </Notice>
  );
}

export function Copyable({ text, note }: { text: string; note?: string }): ReactNode {
  const [copied, setCopied] = useState<string>();
  return (
    <div className="command">
      <code>{text}</code>
      {note && <span className="note">{note}</span>}
      {navigator.clipboard && (
        <button type="button" onClick={() => navigator.clipboard.writeText(text).then(() => setCopied(text))}>
          {copied === text ? 'Copied' : 'Copy'}
        </button>
      )}
    </div>
  );
}

/** `words` follow the program's name, and the flags that reach this catalog follow them. */
export function CommandLine({ words }: { words: string }): ReactNode {
  const [flags, { pulse }] = [useReachFlags(), useLiveness()];
  const note = pulse?.needsToken && !pulse.data ? 'Set RITZSCAPE_TOKEN first.' : undefined;
  return <Copyable text={`ritzscape ${words}${flags}`} note={note} />;
}

export function NothingYet({ title }: { title: string }): ReactNode {
  return (
    <Notice title={title}>
      <p>Start a campaign in a terminal, and this page fills in as it runs.</p>
      <CommandLine words="explore --preset zoo" />
    </Notice>
  );
}
