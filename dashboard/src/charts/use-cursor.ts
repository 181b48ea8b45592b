import { type HTMLAttributes, type KeyboardEvent, type MouseEvent, useState } from 'react';

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

interface CursorRules<Spot> {
  /** A running campaign moves the spots, so the cursor keeps to a name. */
  nameOf(spot: Spot): string;
  /** How far from a spot a pointer still picks it, in pixels. */
  reach: number;
  onOpen?(spot: Spot): void;
  onStep?(): void;
}

/** A cursor that the pointer and the arrow keys move from spot to spot, and the attributes of the element that it moves in. */
export function useCursor<Spot extends { at: readonly number[] }>(
  spots: readonly Spot[],
  { nameOf, reach, onOpen, onStep }: CursorRules<Spot>,
): [Spot | undefined, HTMLAttributes<HTMLDivElement>] {
  const [name, setName] = useState<string>();
  const picked = spots.find((spot) => nameOf(spot) === name);
  const pick = (spot?: Spot): void => setName(spot && nameOf(spot));
  const open = (spot?: Spot): void => spot && onOpen?.(spot);
  const nearest = ({ currentTarget, clientX, clientY }: MouseEvent): Spot | undefined => {
    const corner = currentTarget.getBoundingClientRect();
    const distances = spots.map(({ at: [x, y] }) => Math.hypot(corner.left + x - clientX, corner.top + y - clientY));
    const least = distances.reduce((low, each) => Math.min(low, each), reach);
    // Marks are drawn after the lines that they lie on.
    return spots[distances.lastIndexOf(least)];
  };
  const press = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (event.altKey || !(step || event.key === 'Enter' || event.key === ' ')) return;
    event.preventDefault();
    if (step) {
      pick(spots[picked ? spots.indexOf(picked) + step : 0] ?? picked);
      onStep?.();
    } else open(picked);
  };
  return [
    picked,
    {
      ...{ role: 'application', tabIndex: 0, onKeyDown: press },
      ...{ onBlur: () => pick(), onPointerLeave: () => pick() },
      ...{ onPointerMove: (event) => pick(nearest(event)), onClick: (event) => open(nearest(event)) },
    },
  ];
}
