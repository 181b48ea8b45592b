import type { ReactNode } from 'react';
import type { Field } from '../../../services/model/problem.ts';
import { Choice, Toggle } from '../parts/controls.tsx';

/** How often a field is repeated at first, and at most. */
export interface Tiling {
  first: number;
  most: number;
}

export const PLAIN_TILING: Tiling = { first: 1, most: 2 };

/** Periods shown along each axis. Nothing lies beyond a wall. */
export function copiesOf({ shape, walls }: Field, repeats: number): number[] {
  return shape.map((_, axis) => (walls?.[axis] ? 1 : repeats));
}

interface TilingControlProps {
  field: Field;
  most: number;
  value: number;
  onChange(repeats: number): void;
}

/** A switch or a menu, with labels such as "2×1". Nothing if no axis is periodic. */
export function TilingControl({ field, most, value, onChange }: TilingControlProps): ReactNode {
  if (!copiesOf(field, 2).includes(2)) return null;
  const label = (repeats: number): string => copiesOf(field, repeats).join('×');
  if (most === 2) return <Toggle label={label(2)} value={value === 2} onChange={(isOn) => onChange(isOn ? 2 : 1)} />;
  const options = Array.from({ length: most }, (_, index): [string, string] => [String(index + 1), label(index + 1)]);
  return <Choice label="Repeat" value={String(value)} options={options} onChange={(text) => onChange(Number(text))} />;
}
