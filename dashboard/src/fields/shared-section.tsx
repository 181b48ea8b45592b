import { createContext, type ReactNode, useContext, useEffect, useState } from 'react';
import type { Field } from '../../../services/model/problem.ts';
import { quietestAxis } from '../../../services/pictures/section.ts';

/** Where one axis is held, as a share of its side, since grids differ. */
interface Held {
  axis: number;
  share: number;
}

type Holding = [Held | undefined, (held: Held) => void];

const SharedContext = createContext<Holding | undefined>(undefined);

/** The 4D fields within it all show one section. */
export function SharedSection({ children }: { children: ReactNode }): ReactNode {
  return <SharedContext value={useState<Held>()}>{children}</SharedContext>;
}

/** Nothing for a 3D field. At first it is the middle of the axis that the reference varies least along. */
export function useSection(reference: Field): Holding {
  const own = useState<Held>();
  const [held, hold] = useContext(SharedContext) ?? own;
  const first = !held && reference.shape.length > 3 ? { axis: quietestAxis(reference), share: 0.5 } : undefined;
  useEffect(() => first && hold(first));
  return [held ?? first, hold];
}
