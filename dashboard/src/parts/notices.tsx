import type { UseQueryResult } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';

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

/** Shows the data once it is there. If a later refresh fails, the last data stays, under a warning. */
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
  if (data !== undefined) {
    return (
      <>
        {error && (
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
    <Notice title="This could not be loaded" role="alert">
      <p>{error.message}</p>
      <button type="button" onClick={() => query.refetch()}>
        Try again
      </button>
    </Notice>
  );
}

export function CommandLine({ command }: { command: string }): ReactNode {
  const [isCopied, setCopied] = useState(false);
  return (
    <div className="command">
      <code>{command}</code>
      {navigator.clipboard && (
        <button type="button" onClick={() => navigator.clipboard.writeText(command).then(() => setCopied(true))}>
          {isCopied ? 'Copied' : 'Copy'}
        </button>
      )}
    </div>
  );
}

export function NothingYet({ title }: { title: string }): ReactNode {
  return (
    <Notice title={title}>
      <p>Start a campaign in a terminal, and this page fills in as it runs. For a cluster, add its --server.</p>
      <CommandLine command="ritzscape explore --preset zoo" />
    </Notice>
  );
}
