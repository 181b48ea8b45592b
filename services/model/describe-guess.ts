// The dashboard imports this too, so it must not load the schemas: zod tries `eval`, which its pages forbid.
import type { Guess } from './guess.ts';

const ORDINALS = ['', 'second ', 'third '];

/** Such as "one ball, sized by the lever rule", or "the lattice that fits second best". */
export function describeGuess({ kind, shape, rank }: Guess): string {
  const ordinal = ORDINALS[rank] ?? `${rank + 1}th `;
  const place = `${ordinal}best`;
  switch (kind) {
    case 'nucleus':
      return `one ${shape ?? 'nucleus'}, sized by the lever rule${rank > 0 ? ` (${ordinal}choice)` : ''}`;
    case 'uniform':
      return `the ${ordinal}uniform phase`;
    case 'arrangement':
      return `${shape ?? 'several phases'}, sized by the lever rule`;
    case 'winding':
      return `one turn through the phases${shape ? `, along ${shape}` : ''}`;
    case 'layers':
      return `the layers that fit ${place}`;
    case 'lattice':
      return `the lattice that fits ${place}`;
    case 'patch':
      return 'a patch of lattice beside the uniform phase';
    case 'crystal':
      return shape ? `the ${shape} crystal` : `the known crystal that fits ${place}`;
  }
}
