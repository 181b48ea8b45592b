import type { ReactNode } from 'react';
import type { Field } from '../../../services/model/problem.ts';
import { componentOf, indicesAcross, placeOf, sampleAt } from '../../../services/pictures/samples.ts';
import { fromDrawn } from '../../../services/pictures/scale.ts';
import { FIELD_COLOURS } from '../../../services/pictures/together/swatches.ts';
import type { View } from '../../../services/pictures/view.ts';
import { Plot } from '../charts/plot.tsx';

interface CurveProps {
  /** Of the axis. */
  name: string;
  field: Field;
  view: View;
  height: number;
}

/** Several fields share one axis, in the user's variables. */
export function Curve({ name, field, view: { variables, ends }, height }: CurveProps): ReactNode {
  const indices = indicesAcross(field, 0);
  const lines = variables.map((variable, place) => {
    const { values } = componentOf(field, place);
    return {
      label: variable.name,
      colour: variables.length === 1 ? 'accent' : FIELD_COLOURS[place],
      values: indices.map((index) => Number(fromDrawn(variable, values[sampleAt(field, 0, index)]).toPrecision(9))),
    };
  });
  const reached = variables.flatMap((variable) => ends.map((end) => fromDrawn(variable, 1.1 * end)));
  const label = variables.map((variable) => variable.name).join(', ');
  return (
    <Plot
      title={`${label} against ${name}`}
      xLabel={name}
      yLabel={label}
      x={indices.map((index) => placeOf(field, 0, index))}
      lines={lines}
      range={[Math.min(...reached), Math.max(...reached)]}
      walls={field.walls?.[0] ? [0, field.lengths[0]] : undefined}
      height={height}
    />
  );
}
