// The flags that state a problem. Those of the parameters come from the functionals.
import type { Option } from 'commander';
import { DEFAULT_FUNCTIONAL, FUNCTIONALS, functionalsWith, PARAMETERS } from '../../functional/registry.ts';
import { parseNumbers } from '../arguments.ts';
import { option } from './define.ts';
import { formulaFlags } from './formula.ts';
import { wallFlags } from './walls.ts';

const HEADING = 'Free energy (docs/problems.md has the formulas):';

/** Their values stay text, for the same reader as a campaign file's. `also` gives a parameter's other uses. */
export function problemFlags(also: Record<string, string> = {}): Option[] {
  const parameters = Object.entries(PARAMETERS).map(([name, { meaning, pair, default: usual }]) =>
    option(
      `--${name} <${pair ?? 'value'}>`,
      `${meaning}, for ${functionalsWith(name).join(' and ')}${usual ? ` (default: ${usual})` : ''}${also[name] ? `; ${also[name]}` : ''}`,
    ),
  );
  return [
    option(
      '--boundary <kind>',
      'periodic or no-flux; one for all axes, or one for each with commas (default: periodic)',
    ),
    option(
      '--cell <freedom>',
      'fixed, scale or free: let no side relax, all by one factor, or each; --lengths is then only where runs start (default: fixed)',
    ),
    option('--grid <sides>', 'the grid to refine on (default: fine enough for the problem)', parseNumbers),
    ...[
      option(
        '--functional <name>',
        `${FUNCTIONALS.map(({ name }) => name).join(', ')} (default: ${DEFAULT_FUNCTIONAL})`,
      ),
      ...parameters,
    ].map((each) => each.helpGroup(HEADING)),
    ...formulaFlags(),
    ...wallFlags(),
  ];
}
