import { type ReactNode, useMemo, useState } from 'react';
import type { Pattern } from '../../../services/model/pattern.ts';
import { AXIS_NAMES, type Field } from '../../../services/model/problem.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { pick, sampledAxes, squeezed } from '../../../services/model/section.ts';
import { toDrawn } from '../../../services/pictures/scale.ts';
import { section } from '../../../services/pictures/section.ts';
import { PICTURE_SIZES } from '../../../services/pictures/version.ts';
import { API, useField } from '../api.ts';
import { Loaded } from '../parts/notices.tsx';
import { type Colouring, colouringOf } from './colouring.ts';
import { Curve } from './curve.tsx';
import { HeatMap } from './heat-map.tsx';
import { ColourLegend, DefectKey, WallKey } from './legends.tsx';
import { PLAIN_TILING, type Tiling, TilingControl } from './tiling.tsx';
import { VolumeView } from './volume-view.tsx';

interface FieldViewProps {
  /** The field's route, without its extension. */
  path: string;
  problem: ProblemJson;
  isDifference?: boolean;
  isLarge?: boolean;
  tiling?: Tiling;
  /** Its defects are marked. */
  pattern?: Pattern;
}

interface PlaneProps {
  field: Field;
  colouring: Colouring;
  tiling: Tiling;
  isOutlined: boolean;
  names: readonly string[];
  pattern?: Pattern;
}

function Plane({ field, colouring, tiling, isOutlined, names, pattern }: PlaneProps): ReactNode {
  const [repeats, setRepeats] = useState(tiling.first);
  return (
    <>
      <HeatMap
        field={field}
        colouring={colouring}
        axes={names}
        repeats={repeats}
        isOutlined={isOutlined}
        pattern={pattern}
      />
      <div className="row view-controls">
        <TilingControl field={field} most={tiling.most} value={repeats} onChange={setRepeats} />
      </div>
    </>
  );
}

/** The plane of a pattern that is constant along the field's other axes. */
function CrossSection({
  field,
  colouring,
  pattern,
}: {
  field: Field;
  colouring: Colouring;
  pattern: Pattern;
}): ReactNode {
  const plane = useMemo(
    () =>
      field.shape.reduceRight((rest, _, axis) => (pattern.axes.includes(axis) ? rest : section(rest, axis, 0)), field),
    [field, pattern],
  );
  return <HeatMap field={plane} colouring={colouring} axes={pick(AXIS_NAMES, pattern.axes)} pattern={pattern} />;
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
  const marked = props.pattern?.marks.length ? props.pattern : undefined;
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
          pattern={marked}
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
      {dim > 2 && marked && <CrossSection field={field} colouring={colouring} pattern={marked} />}
      {dim > 1 && <ColourLegend colouring={colouring} />}
      {marked && <DefectKey pattern={marked} />}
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
