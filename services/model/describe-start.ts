import type { Run } from './catalog.ts';
import { describeGuess } from './describe-guess.ts';
import { startFrom } from './start.ts';
import { describeSearch } from './transitions.ts';

/** Where a run's first field came from. */
export function describeStart(run: Run): string {
  const start = startFrom(run);
  switch (start.kind) {
    case 'guess':
      return `guess: ${describeGuess(start.guess)}`;
    case 'hop':
      return `hopped from ${start.from}${run.stateId === start.from ? ', and found nothing lower' : ''}`;
    case 'continued':
      return `continued from ${start.from}${start.isNegated ? ', with its phases exchanged' : ''}${start.twin ? ', changed by a symmetry that this problem lacks' : ''}`;
    case 'searched':
      return `searched ${start.from ? '' : 'for '}${describeSearch(start.search, start.from)}`;
    default:
      return start.kind;
  }
}
