import type { Comparison, Verdict } from '../../landscape/identity/find-match.ts';
import type { Regime } from '../../regimes/regime.ts';
import { solverFor } from '../../worker/solvers/solvers.ts';

export default async function compare([regime, comparison]: [Regime['name'], Comparison]): Promise<Verdict> {
  return (await solverFor(regime)).compare(comparison);
}
