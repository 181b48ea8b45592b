import { useEffect } from 'react';
import { useSearchParams } from 'wouter';

/** A choice that lives in the URL, so that a link shows the same view. */
export function useAddressValue(name: string, fallback: string = ''): [string, (value: string) => void] {
  const [parameters, setParameters] = useSearchParams();
  const set = (value: string): void =>
    setParameters((previous) => {
      const next = new URLSearchParams(previous);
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
