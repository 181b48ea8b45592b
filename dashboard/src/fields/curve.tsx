import type { ReactNode } from 'react';
import type { Field } from '../../../services/model/problem.ts';
import { indicesAcross, placeOf, sampleAt } from '../../../services/pictures/samples.ts';
import { fromDrawn } from '../../../services/pictures/scale.ts';
import { Plot } from '../charts/plot.tsx';
import type { Colouring } from './colouring.ts';

export function Curve({
  name,
  field,
  colouring,
  height,
}: {
  name: string;
  field: Field;
  colouring: Colouring;
  height: number;
}): ReactNode {
  const { label, limit } = colouring;
  const indices = indicesAcross(field, 0);
  const values = indices.map((index) =>
    Number(fromDrawn(colouring, field.values[sampleAt(field, 0, index)]).toPrecision(9)),
  );
  return (
    <Plot
      title={`${label} against ${name}`}
      xLabel={name}
      yLabel={label}
      x={indices.map((index) => placeOf(field, 0, index))}
      lines={[{ label, colour: 'accent', values }]}
      range={[fromDrawn(colouring, -1.1 * limit), fromDrawn(colouring, 1.1 * limit)]}
      walls={field.walls?.[0] ? [0, field.lengths[0]] : undefined}
      height={height}
    />
  );
}
