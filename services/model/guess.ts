import { z } from 'zod';
import { count, text } from './values.ts';

/** A start made from the problem's own scales. It is stored with its run, and is part of the API. */
export const guessSchema = z.strictObject({
  kind: z.enum(['nucleus', 'layers', 'lattice', 'patch', 'crystal']),
  /** Which one of that kind, where they have names. */
  shape: text.optional(),
  /** Among the candidates that the run tries, from 0 for the lowest. */
  rank: count,
});

export type Guess = z.infer<typeof guessSchema>;

const ORDINALS = ['', 'second ', 'third '];

/** Such as "one ball, sized by the lever rule", or "the lattice that fits second best". */
export function describeGuess({ kind, shape, rank }: Guess): string {
  const place = `${ORDINALS[rank] ?? `${rank + 1}th `}best`;
  switch (kind) {
    case 'nucleus':
      return `one ${shape ?? 'nucleus'}, sized by the lever rule`;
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
