// Whether the pages are current, and how a command reaches their catalog.
import { useQuery } from '@tanstack/react-query';
import { createContext, type ReactNode, useContext, useEffect, useMemo, useRef } from 'react';
import type { Pulse } from '../../services/model/pulse.ts';
import { shellWord } from '../../services/model/shell.ts';
import { LIVE_MS, queryClient, request, SLOW_MS } from './api.ts';

const PATIENCE_MS = 5000;
const PULSE = '/pulse';

export interface Liveness {
  /** The last that was heard. */
  pulse?: Pulse;
  /** When that was, if there is a failure. Otherwise 0, so that an unchanged pulse draws no page again. */
  heardAt: number;
  /** Set while the coordinator does not answer, or refuses to. */
  failure?: Error;
}

const LivenessContext = createContext<Liveness>({ heardAt: 0 });

export function useLiveness(): Liveness {
  return useContext(LivenessContext);
}

/** The flags that lead a command to this catalog. */
export function useReachFlags(): string {
  const { data, grpcPort } = useLiveness().pulse ?? {};
  if (data) return ` --data ${shellWord(data)}`;
  const server = shellWord(`${location.hostname}:${grpcPort}`);
  return grpcPort ? ` --server ${server}${location.protocol === 'https:' ? ' --tls' : ''}` : '';
}

/** Whatever a page holds is read again whenever the catalog has changed, so no page need know what can change it. */
export function LivenessProvider({ children }: { children: ReactNode }): ReactNode {
  const {
    data: pulse,
    error,
    dataUpdatedAt,
    errorUpdateCount,
  } = useQuery<Pulse>({
    ...{ queryKey: [PULSE], retry: false, refetchInterval: LIVE_MS, refetchIntervalInBackground: true },
    queryFn: async () => (await request(PULSE, AbortSignal.timeout(PATIENCE_MS))).json(),
  });
  const read = useRef({ edition: '', at: 0 });
  const edition = error ? 'lost' : pulse?.edition;
  useEffect(() => {
    const hasChanged = read.current.edition !== edition;
    if (!edition || !(hasChanged || (pulse?.isBusy && dataUpdatedAt - read.current.at > SLOW_MS))) return;
    if (read.current.edition && !error)
      void queryClient.invalidateQueries(
        // Fields are costly, and change only when a state improves.
        { predicate: ({ queryKey, meta }) => queryKey[0] !== PULSE && (hasChanged || !meta?.isField) },
        { cancelRefetch: hasChanged },
      );
    read.current = { edition, at: dataUpdatedAt };
  }, [edition, error, pulse, dataUpdatedAt]);
  const heardAt = error ? dataUpdatedAt : 0;
  const liveness = useMemo(() => ({ pulse, heardAt, failure: error ?? undefined }), [pulse, heardAt, error]);
  // Pages read only after the first pulse, so that no change can fall between the two.
  return <LivenessContext value={liveness}>{(pulse || errorUpdateCount > 0) && children}</LivenessContext>;
}
