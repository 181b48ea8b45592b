import { type ReactNode, useMemo, useState } from 'react';
import type { Pattern } from '../../../services/model/pattern.ts';
import { AXIS_NAMES, type Field } from '../../../services/model/problem.ts';
import type { ProblemJson } from '../../../services/model/problem-json.ts';
import { pick, sampledAxes, squeezed } from '../../../services/model/section.ts';
import { section } from '../../../services/pictures/section.ts';
import { PICTURE_SIZES } from '../../../services/pictures/version.ts';
import { type View, viewOf } from '../../../services/pictures/view.ts';
import { API, useField, withQuery } from '../api.ts';
import { Loaded } from '../parts/notices.tsx';
import { Curve } from './curve.tsx';
import { HeatMap } from './heat-map.tsx';
import { ColourLegend, DefectKey, WallKey } from './legends.tsx';
import { useShownField } from './shown-field.tsx';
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
  view: View;
  tiling: Tiling;
  isOutlined: boolean;
  names: readonly string[];
  pattern?: Pattern;
}

function Plane({ field, view, tiling, isOutlined, names, pattern }: PlaneProps): ReactNode {
  const [repeats, setRepeats] = useState(tiling.first);
  return (
    <>
      <HeatMap field={field} view={view} axes={names} repeats={repeats} isOutlined={isOutlined} pattern={pattern} />
      <div className="row view-controls">
        <TilingControl field={field} most={tiling.most} value={repeats} onChange={setRepeats} />
      </div>
    </>
  );
}

/** The plane of a pattern that is constant along the field's other axes. */
function CrossSection({ field, view, pattern }: { field: Field; view: View; pattern: Pattern }): ReactNode {
  const plane = useMemo(
    () =>
      field.shape.reduceRight((rest, _, axis) => (pattern.axes.includes(axis) ? rest : section(rest, axis, 0)), field),
    [field, pattern],
  );
  return <HeatMap field={plane} view={view} axes={pick(AXIS_NAMES, pattern.axes)} pattern={pattern} />;
}

interface DrawnFieldProps extends FieldViewProps {
  /** As the view draws it. */
  field: Field;
  view: View;
  reference?: Field;
}

export function DrawnField(props: DrawnFieldProps): ReactNode {
  const { field: whole, view, reference, path, problem, isDifference, isLarge, tiling = PLAIN_TILING } = props;
  const field = useMemo(() => squeezed(whole), [whole]);
  const names = useMemo(() => pick(AXIS_NAMES, sampledAxes(whole)), [whole]);
  const shown = useShownField(problem);
  const dim = field.shape.length;
  const marked = props.pattern?.marks.length ? props.pattern : undefined;
  return (
    <>
      {dim === 1 && <Curve name={names[0]} field={field} view={view} height={isLarge ? 580 : 260} />}
      {dim === 2 && (
        <Plane
          names={names}
          field={field}
          view={view}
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
          view={view}
          picture={withQuery(`${API}${path}.png`, { size: PICTURE_SIZES.page, field: shown })}
          isSliced={isDifference}
          tiling={tiling}
        />
      )}
      {dim > 2 && marked && <CrossSection field={field} view={view} pattern={marked} />}
      {dim > 1 && <ColourLegend view={view} />}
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
  const shown = useShownField(problem);
  const view = useMemo(
    () => viewOf(problem, [served], { shown, isDifference, isMagnified: true }),
    [problem, served, shown, isDifference],
  );
  const field = useMemo(() => view.drawn(served), [view, served]);
  return <DrawnField field={field} view={view} {...props} />;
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
