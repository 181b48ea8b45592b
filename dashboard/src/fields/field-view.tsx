import { type ReactNode, useMemo, useState } from 'react';
import { AXIS_NAMES, type Field } from '../../../services/model/problem.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { pick, sampledAxes, squeezed } from '../../../services/model/section.ts';
import { toDrawn } from '../../../services/pictures/scale.ts';
import { PICTURE_SIZES } from '../../../services/pictures/version.ts';
import { API, useField } from '../api.ts';
import { Loaded } from '../parts/notices.tsx';
import { type Colouring, colouringOf } from './colouring.ts';
import { Curve } from './curve.tsx';
import { HeatMap } from './heat-map.tsx';
import { ColourLegend, WallKey } from './legends.tsx';
import { PLAIN_TILING, type Tiling, TilingControl } from './tiling.tsx';
import { VolumeView } from './volume-view.tsx';

interface FieldViewProps {
  /** The field's route, without its extension. */
  path: string;
  problem: ProblemJson;
  isDifference?: boolean;
  isLarge?: boolean;
  tiling?: Tiling;
}

interface PlaneProps {
  field: Field;
  colouring: Colouring;
  tiling: Tiling;
  isOutlined: boolean;
  names: readonly string[];
}

function Plane({ field, colouring, tiling, isOutlined, names }: PlaneProps): ReactNode {
  const [repeats, setRepeats] = useState(tiling.first);
  return (
    <>
      <HeatMap field={field} colouring={colouring} axes={names} repeats={repeats} isOutlined={isOutlined} />
      <div className="row view-controls">
        <TilingControl field={field} most={tiling.most} value={repeats} onChange={setRepeats} />
      </div>
    </>
  );
}

interface DrawnFieldProps extends FieldViewProps {
  /** As `toDrawn` gives it. */
  field: Field;
  colouring: Colouring;
  reference?: Field;
}

export function DrawnField(props: DrawnFieldProps): ReactNode {
  const { field: whole, colouring, reference, path, problem, isDifference, isLarge, tiling = PLAIN_TILING } = props;
  const field = useMemo(() => squeezed(whole), [whole]);
  const names = useMemo(() => pick(AXIS_NAMES, sampledAxes(whole)), [whole]);
  const dim = field.shape.length;
  return (
    <>
      {dim === 1 && <Curve name={names[0]} field={field} colouring={colouring} height={isLarge ? 580 : 260} />}
      {dim === 2 && (
        <Plane
          names={names}
          field={field}
          colouring={colouring}
          tiling={tiling}
          isOutlined={problem.cell !== undefined}
        />
      )}
      {dim > 2 && (
        <VolumeView
          names={names}
          field={field}
          reference={reference}
          colouring={colouring}
          picture={`${API}${path}.png?size=${PICTURE_SIZES.page}`}
          isSliced={isDifference}
          tiling={tiling}
        />
      )}
      {dim > 1 && <ColourLegend colouring={colouring} />}
      {dim < problem.dim && (
        <p className="note centred">
          A section on {names.join(', ')}, of {problem.dim} axes.
        </p>
      )}
      <WallKey problem={problem} />
    </>
  );
}

function Picture({ served, ...props }: FieldViewProps & { served: Field }): ReactNode {
  const { problem, isDifference = false } = props;
  const field = useMemo(() => toDrawn(problem, served, isDifference), [problem, served, isDifference]);
  const colouring = useMemo(() => colouringOf(problem, field, isDifference), [problem, field, isDifference]);
  return <DrawnField field={field} colouring={colouring} {...props} />;
}

/** A curve, a heat map or an isosurface, by dimension. */
export function FieldView(props: FieldViewProps): ReactNode {
  const query = useField(props.path, props.problem);
  return (
    <div className={props.isLarge ? 'view large' : 'view'}>
      <Loaded query={query}>{(field) => <Picture key={props.path} served={field} {...props} />}</Loaded>
    </div>
  );
}
