// What `explore` checks of a formula's flags, beyond what any campaign is checked for.

import { unusedError } from '../formula/typed-energy.ts';
import type { TypedStart } from '../input/read-start-formulas.ts';
import type { CampaignPlan } from '../model/plan.ts';

/** A file may hold spare names, but a flag that changes nothing is a slip. */
export function refuseIdleFlags(
  flags: { parameters?: object; define?: object },
  { problem: { energy, domain } }: CampaignPlan,
  starts: readonly TypedStart[],
): void {
  const used = [
    ...Object.keys({ ...energy.parameters, ...energy.define, ...domain.wallParameters }),
    ...starts.flatMap((each) => [...each.used]),
  ];
  for (const [flag, section] of Object.entries({ set: flags.parameters, define: flags.define })) {
    const idle = Object.keys(section ?? {}).find((name) => !used.includes(name));
    if (idle) throw unusedError(idle, `given by --${flag}`, used);
  }
}
