import { type ReactNode, useMemo, useState } from 'react';
import { colourLimit } from '../../../services/field/picture/colours.ts';
import { rangeOf } from '../../../services/field/statistics.ts';
import type { Field } from '../../../services/model/problem.ts';
import { API, useField } from '../api.ts';
import { Plot } from '../charts/plot.tsx';
import { Toggle } from '../parts/controls.tsx';
import { Loaded } from '../parts/notices.tsx';
import { AXIS_NAMES } from '../text.ts';
import { ColourLegend, HeatMap } from './heat-map.tsx';
import { VolumeView } from './volume-view.tsx';

interface FieldViewProps {
  /** The field's route, without its extension. */
  path: string;
  lengths: number[];
  isDifference?: boolean;
  isLarge?: boolean;
}

function Curve({
  field: { lengths, values },
  label,
  limit,
  isLarge,
}: {
  field: Field;
  label: string;
  limit: number;
  isLarge?: boolean;
}): ReactNode {
  const closed = [...values, values[0]].map((value) => Number(value.toPrecision(9)));
  const x = closed.map((_, index) => (lengths[0] * index) / values.length);
  return (
    <Plot
      title={`${label} against x`}
      xLabel="x"
      x={x}
      lines={[{ label, colour: 'accent', values: closed }]}
      limit={limit}
      height={isLarge ? 580 : 260}
    />
  );
}

function Plane({ field, limit }: { field: Field; limit: number }): ReactNode {
  const [isTiled, setTiled] = useState(false);
  return (
    <>
      <HeatMap field={field} limit={limit} axes={AXIS_NAMES} copies={isTiled ? 2 : 1} />
      <div className="row view-controls">
        <Toggle label="2×2" value={isTiled} onChange={setTiled} />
      </div>
    </>
  );
}

function Picture({ field, path, isDifference, isLarge }: FieldViewProps & { field: Field }): ReactNode {
  const limit = useMemo(() => {
    const { min, max } = rangeOf(field.values);
    return isDifference ? Math.max(max, -min, 1e-6) : colourLimit(field.values);
  }, [field, isDifference]);
  const label = isDifference ? 'Δu' : 'u';
  const dim = field.shape.length;
  if (dim === 1) return <Curve field={field} label={label} limit={limit} isLarge={isLarge} />;
  return (
    <>
      {dim === 2 ? (
        <Plane field={field} limit={limit} />
      ) : (
        <VolumeView field={field} limit={limit} picture={`${API}${path}.png?size=720`} isSliced={isDifference} />
      )}
      <ColourLegend limit={limit} label={label} />
    </>
  );
}

/** A curve, a heat map or an isosurface, by dimension. */
export function FieldView(props: FieldViewProps): ReactNode {
  const query = useField(props.path, props.lengths);
  return (
    <div className={props.isLarge ? 'view large' : 'view'}>
      <Loaded query={query}>{(field) => <Picture key={props.path} field={field} {...props} />}</Loaded>
    </div>
  );
}
