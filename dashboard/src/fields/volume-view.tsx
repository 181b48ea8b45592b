import { lazy, type ReactNode, Suspense, useMemo, useState } from 'react';
import type { Field } from '../../../services/model/problem.ts';
import type { Body } from '../../../services/pictures/paint.ts';
import { placeOf } from '../../../services/pictures/samples.ts';
import { readOut } from '../../../services/pictures/scale.ts';
import { section } from '../../../services/pictures/section.ts';
import type { View } from '../../../services/pictures/view.ts';
import { Choice, Slider } from '../parts/controls.tsx';
import { Loading } from '../parts/notices.tsx';
import { number } from '../text.ts';
import { HeatMap } from './heat-map.tsx';
import { useSection } from './shared-section.tsx';
import { copiesOf, type Tiling, TilingControl } from './tiling.tsx';

const SolidView = lazy(() => import('./solid-view.tsx'));

const SEE_THROUGH = 0.25;

let webGl: boolean | undefined;

function hasWebGl(): boolean {
  webGl ??= document.createElement('canvas').getContext('webgl2') !== null;
  return webGl;
}

interface Cut {
  axis: number;
  index: number;
}

interface CutProps {
  label: string;
  field: Field;
  names: readonly string[];
  cut?: Cut;
  onChange(cut: Cut | undefined): void;
  isOptional?: boolean;
}

function middleOf(field: Field, axis: number): Cut {
  return { axis, index: field.shape[axis] >> 1 };
}

function CutControls({ label, field, names, cut, onChange, isOptional }: CutProps): ReactNode {
  const choose = (name: string): void =>
    onChange(names.includes(name) ? middleOf(field, names.indexOf(name)) : undefined);
  return (
    <>
      <Choice
        label={label}
        value={cut ? names[cut.axis] : 'none'}
        options={isOptional ? ['none', ...names] : names}
        onChange={choose}
      />
      {cut && (
        <Slider
          label={`${names[cut.axis]} = ${number(placeOf(field, cut.axis, cut.index), 3)}`}
          value={cut.index}
          max={field.shape[cut.axis] - 1}
          onChange={(index) => onChange({ ...cut, index })}
        />
      )}
    </>
  );
}

function describeBodies({ variables: [variable], ends, swatches }: View, bodies: readonly Body[]): string {
  if (!swatches) {
    const [{ sign, level }] = bodies;
    return `The solid is ${variable.name} ${sign > 0 ? '>' : '<'} ${readOut(variable, level, ends[1])}.`;
  }
  const labels = bodies.flatMap(({ label, opacity }) => (label ? [opacity < 1 ? `${label}, see-through` : label] : []));
  return labels.length > 0 ? `Solid: ${labels.join('; ')}. The rest is left clear.` : '';
}

export interface VolumeProps {
  field: Field;
  /** Of its axes. */
  names: readonly string[];
  /** Decides the solid phase and the first section, in place of the field. */
  reference?: Field;
  view: View;
  /** The server's rendering, for browsers without WebGL. */
  picture: string;
  /** A difference has no interface to draw, so it is shown in slices. */
  isSliced?: boolean;
  tiling: Tiling;
}

/** A 3D field, or a 3D section of a 4D one. */
export function VolumeView({
  field: whole,
  names,
  reference = whole,
  view,
  picture,
  isSliced,
  tiling,
}: VolumeProps): ReactNode {
  const [place, hold] = useSection(reference);
  const held = useMemo(() => {
    const side = whole.shape[Number(place?.axis)];
    return place && { axis: place.axis, index: Math.min(side - 1, Math.round(place.share * side)) };
  }, [place, whole]);
  const field = useMemo(() => (held ? section(whole, held.axis, held.index) : whole), [whole, held]);
  const axisNames = useMemo(() => names.filter((_, axis) => axis !== held?.axis), [names, held]);
  const isSolid = !isSliced && hasWebGl();
  const [slice, setSlice] = useState(isSolid ? undefined : middleOf(field, 2));
  const [opacity, setOpacity] = useState(1);
  const [repeats, setRepeats] = useState(tiling.first);
  const bodiesOf = useMemo(() => view.paint.bodiesLike(reference), [view, reference]);
  const bodies = useMemo(() => bodiesOf(field), [bodiesOf, field]);
  const look = useMemo(
    () => ({ opacity, copies: copiesOf(field, repeats), paint: view.paint, slice, axisNames }),
    [opacity, field, repeats, view, slice, axisNames],
  );
  const changeSection = (cut: Cut | undefined): void => {
    if (cut?.axis !== held?.axis) setSlice(slice && { axis: slice.axis, index: 0 });
    if (cut) hold({ axis: cut.axis, share: cut.index / whole.shape[cut.axis] });
  };
  // An opaque solid would hide the slice that has just been asked for.
  const changeSlice = (cut: Cut | undefined): void => {
    if (!cut !== !slice) setOpacity(cut ? Math.min(opacity, SEE_THROUGH) : 1);
    setSlice(cut);
  };
  const caption = [
    held && `${names[held.axis]} = ${number(placeOf(whole, held.axis, held.index), 3)}.`,
    !isSliced && describeBodies(view, bodies),
  ]
    .filter(Boolean)
    .join(' ');
  return (
    <>
      {isSolid ? (
        <Suspense fallback={<Loading />}>
          <SolidView field={field} bodies={bodies} look={look} view={view} caption={caption} />
        </Suspense>
      ) : (
        <div className="flat-volume">
          {!isSliced && <img src={picture} alt="Isosurface" />}
          {slice && (
            <HeatMap
              field={section(field, slice.axis, slice.index)}
              view={view}
              repeats={repeats}
              axes={axisNames.filter((_, axis) => axis !== slice.axis)}
            />
          )}
        </div>
      )}
      <div className="row view-controls">
        {held && <CutControls label="Hold" field={whole} names={names} cut={held} onChange={changeSection} />}
        {isSolid && <Slider label="Opacity" value={opacity} min={0.1} max={1} step={0.05} onChange={setOpacity} />}
        {(isSolid || tiling.most > 2) && (
          <TilingControl field={field} most={tiling.most} value={repeats} onChange={setRepeats} />
        )}
        <CutControls
          label="Slice"
          field={field}
          names={axisNames}
          cut={slice}
          onChange={changeSlice}
          isOptional={isSolid}
        />
      </div>
      {!isSliced && (
        <p className="note centred">
          {describeBodies(view, bodies)}
          {!isSolid && ' This browser has no WebGL, so it cannot be turned.'}
        </p>
      )}
    </>
  );
}
