// The flags of a typed energy. Each gathers its NAME=VALUE entries into the section that a campaign file has.
import { InvalidArgumentError, Option } from 'commander';
import { assignmentsIn } from '../../input/assignments.ts';
import { option } from './define.ts';

type Entries = Record<string, string>;

/** A name alone has an empty value, which `import` may fill in. */
function gather(text: string, earlier: Entries, example: string): Entries {
  const entries = assignmentsIn(text.includes('=') ? text : `${text}=`);
  if (!entries) throw new InvalidArgumentError(`Give a name and its value, as in ${example}.`);
  return { ...earlier, ...Object.fromEntries(entries) };
}

function section(key: string, flags: string, description: string, example: string): Option {
  const flag = new Option(flags, `${description}, as in ${example}; may be repeated`);
  flag.attributeName = (): string => key;
  return flag.argParser((text: string, earlier: Entries = {}) => gather(text, earlier, example));
}

export function sweepFlag(): Option {
  return section(
    'sweep',
    '--sweep <name=values>',
    'a side (Lx, Ly, Lz or L), radius or contactAngle to sweep',
    'Ly=0.2:0.5:0.1',
  );
}

export function formulaFlags(): Option[] {
  return [
    option('--energy <formula>', 'the energy density, in place of --functional'),
    section('fields', '--field <name=mean>', 'a field, with the mean that it keeps or "free"', 'c=0.3'),
    section('parameters', '--set <name=value>', 'a named number', 'kappa=0.002'),
    section('define', '--define <name=formula>', 'a name for a part of the formula', '"s=1-a-b"'),
    section('scales', '--scales <name=value>', 'a width, wave or phases, in place of those worked out', 'width=0.02'),
  ].map((each) => each.helpGroup('An energy of your own (docs/formulas.md has the language):'));
}
