import { keepPreviousData, QueryClient, type UseQueryResult, useQuery } from '@tanstack/react-query';
import { type Field, fieldIn } from '../../services/model/problem.ts';
import { boxOf, type ProblemJson } from '../../services/model/problem-json.ts';

export const API = '/api/v1';
export const LIVE_MS = 1000;
export const SLOW_MS = 4000;

class RefusedError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** Whether the server has answered, and said no. */
export function isRefusal(error: unknown, status?: number): boolean {
  return error instanceof RefusedError && error.status === (status ?? error.status);
}

export const queryClient: QueryClient = new QueryClient({
  // A cluster's browser may be offline to the world, and still reach the coordinator.
  defaultOptions: {
    queries: { networkMode: 'always', retry: (failures, error) => !(error instanceof RefusedError) && failures < 1 },
  },
});

export async function request(path: string, signal: AbortSignal): Promise<Response> {
  const response = await fetch(API + path, { signal }).catch(() => {
    throw new Error('The coordinator does not answer.');
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => undefined);
  const message = body?.error?.message ?? `The server answered ${response.status}.`;
  throw response.status < 500 ? new RefusedError(message, response.status) : new Error(message);
}

export function withQuery(path: string, query: Record<string, string | number | undefined>): string {
  const entries = Object.entries(query).flatMap(([key, value]) => (value ? [[key, String(value)]] : []));
  return entries.length > 0 ? `${path}?${new URLSearchParams(entries)}` : path;
}

/** Ids come from the address bar, so each is escaped. */
export function pathTo(parts: TemplateStringsArray, ...ids: string[]): string {
  return String.raw(parts, ...ids.map(encodeURIComponent));
}

/** `refresh` gives the time until the next request, or false for none. With `holdsLast`, the last path's data stands in meanwhile. */
export function useJson<Data>(
  path: string,
  refresh?: (data: Data | undefined) => number | false,
  holdsLast?: boolean,
): UseQueryResult<Data> {
  return useQuery<Data>({
    queryKey: [path],
    placeholderData: holdsLast ? keepPreviousData : undefined,
    queryFn: async ({ signal }) => (await request(path, signal)).json(),
    refetchInterval: refresh && (({ state }) => (state.error instanceof RefusedError ? false : refresh(state.data))),
  });
}

/** Enough samples for a picture, by dimension. */
const MAX_SIDES = [0, 2048, 512, 96, 32];

/** A section may have as many as four axes, or as few as one. */
const SECTION_SIDE = 48;

const KEPT_BRIEFLY = { staleTime: Number.POSITIVE_INFINITY, gcTime: 30_000, meta: { isField: true } };

/** Reads the float64, C-order .npy that the API sends. Several fields have one more axis, the first. */
async function readField(path: string, problem: ProblemJson, signal: AbortSignal): Promise<Field> {
  const bytes = await (
    await request(`${path}.npy?maxSide=${MAX_SIDES[problem.dim] ?? SECTION_SIDE}`, signal)
  ).arrayBuffer();
  const start = 10 + new DataView(bytes).getUint16(8, true);
  const sides = /\((.*)\)/.exec(new TextDecoder().decode(bytes.slice(10, start)))?.[1].match(/\d+/g) ?? [];
  return fieldIn(boxOf({ problem }), sides.map(Number).slice(-problem.dim), new Float64Array(bytes, start));
}

export function useField(path: string, problem: ProblemJson): UseQueryResult<Field> {
  return useQuery<Field>({
    ...KEPT_BRIEFLY,
    queryKey: [path],
    queryFn: ({ signal }) => readField(path, problem, signal),
  });
}

export function useFields(paths: string[], problem: ProblemJson): UseQueryResult<Field[]> {
  return useQuery<Field[]>({
    ...KEPT_BRIEFLY,
    queryKey: [paths],
    queryFn: ({ signal }) => Promise.all(paths.map((path) => readField(path, problem, signal))),
  });
}
