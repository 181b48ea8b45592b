import { useEffect } from 'react';
import { useSearchParams } from 'wouter';

/** Names that begin with this hold page numbers. */
export const PAGE_KEY = 'page';

/** A choice that lives in the URL, so that a link shows the same view. A change forgets names that begin with `resets`. */
export function useAddressValue(
  name: string,
  fallback: string = '',
  resets?: string,
): [string, (value: string) => void] {
  const [parameters, setParameters] = useSearchParams();
  const set = (value: string): void =>
    setParameters((previous) => {
      const next = new URLSearchParams([...previous].filter(([key]) => !resets || !key.startsWith(resets)));
      if (value === fallback) next.delete(name);
      else next.set(name, value);
      return next;
    });
  return [parameters.get(name) ?? fallback, set];
}

export function useTitle(title: string | undefined): void {
  useEffect(() => {
    document.title = title ? `${title} · Ritzscape` : 'Ritzscape';
  }, [title]);
}
