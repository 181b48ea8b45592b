import { distance } from 'fastest-levenshtein';

/** The choice that a mistyped word was meant to be, if any is near enough. */
export function nearestTo(word: string, choices: readonly string[]): string | undefined {
  const gap = (choice: string): number => distance(word.toLowerCase(), choice.toLowerCase());
  const [nearest] = choices.toSorted((a, b) => gap(a) - gap(b));
  return nearest !== undefined && gap(nearest) <= Math.ceil(word.length / 3) ? nearest : undefined;
}
