import { type PointerEvent, type ReactNode, useCallback, useEffect, useRef, useState } from 'react';
import type { Pattern } from '../../../services/model/pattern.ts';
import type { FieldImage } from '../../../services/pictures/field-figure.ts';
import { drawPlane, markPlane } from '../../../services/pictures/flat.ts';
import { type Outlined, wallsShown } from '../../../services/pictures/outline.ts';
import { bracket, inPlane } from '../../../services/pictures/samples.ts';
import { readOut } from '../../../services/pictures/scale.ts';
import type { View } from '../../../services/pictures/view.ts';
import { SAVED_PIXELS, SaveField } from '../saving/save-field.tsx';
import { number, tick } from '../text.ts';
import { copiesOf } from './tiling.tsx';

const PIXELS = 540;

interface HeatMapProps {
  field: Outlined;
  view: View;
  axes: readonly string[];
  repeats?: number;
  /** Whether to mark one copy among the repeats. */
  isOutlined?: boolean;
  /** Its defects are marked. */
  pattern?: Pattern;
}

export function HeatMap({ field, view, axes, repeats = 1, isOutlined, pattern }: HeatMapProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointed, setPointed] = useState<number[]>();
  const [across, up] = copiesOf(field, repeats);
  const paintOn = useCallback(
    (target: HTMLCanvasElement, pixels: number): HTMLCanvasElement => {
      const raster = drawPlane(field, Math.round(pixels * Math.min(1, 2 / repeats)), view.paint);
      if (pattern) markPlane(raster, field, pattern);
      const { width, height, data } = raster;
      const context = Object.assign(target, { width: across * width, height: up * height }).getContext('2d');
      for (let copy = 0; copy < across * up; copy++)
        context?.putImageData(
          new ImageData(data, width, height),
          width * (copy % across),
          height * Math.floor(copy / across),
        );
      return target;
    },
    [field, view, pattern, repeats, across, up],
  );
  useEffect(() => void paintOn(canvas.current as HTMLCanvasElement, PIXELS), [paintOn]);

  const point = ({ currentTarget, clientX, clientY }: PointerEvent): void => {
    const box = currentTarget.getBoundingClientRect();
    setPointed([(across * (clientX - box.left)) / box.width, (up * (box.bottom - clientY)) / box.height]);
  };
  const valuesAt = (x: number, y: number): string[] =>
    view.variables.map((variable, index) => {
      const drawn = inPlane(field, bracket(field, 0, x), bracket(field, 1, y), index);
      return `${variable.name} = ${readOut(variable, drawn, view.ends[1])}`;
    });
  const isOutside = (x: number, y: number): boolean =>
    field.depths !== undefined &&
    inPlane({ ...field, values: field.depths }, bracket(field, 0, x), bracket(field, 1, y)) < 0;
  const describe = ([x, y]: number[]): string =>
    `${isOutside(x, y) ? 'Outside the shape' : valuesAt(x, y).join(', ')} at ` +
    [x, y].map((periods, axis) => `${axes[axis]} = ${number(periods * field.lengths[axis], 3)}`).join(', ');
  const sides = [across * field.lengths[0], up * field.lengths[1]];
  const ratio = sides[0] / sides[1];
  const image = (): FieldImage => ({
    ...{ href: paintOn(document.createElement('canvas'), SAVED_PIXELS).toDataURL(), ratio },
    axes: axes.map((name, axis) => ({ name, length: sides[axis], hasWalls: wallsShown(field)?.[axis] })),
    ...(isOutlined && repeats > 1 && { copy: [1 / across, 1 / up] }),
  });
  return (
    <div className="heat-map">
      <div
        className="box"
        data-walls={['sides', 'ends'].filter((_, axis) => wallsShown(field)?.[axis]).join(' ') || undefined}
        style={{ maxWidth: `calc(var(--view-height) * ${ratio})` }}
      >
        <canvas
          ref={canvas}
          style={{ aspectRatio: ratio }}
          role="img"
          aria-label="Heat map of the field"
          onPointerMove={point}
          onPointerLeave={() => setPointed(undefined)}
        />
        {isOutlined && repeats > 1 && (
          <span className="outline" style={{ width: `${100 / across}%`, height: `${100 / up}%` }} />
        )}
      </div>
      <p className="note">
        {pointed
          ? describe(pointed)
          : `${axes[0]} to the right, 0 to ${tick(sides[0])}; ${axes[1]} up, 0 to ${tick(sides[1])}`}
      </p>
      <SaveField title="Heat map" {...{ field, view, pattern, image }} names={axes} />
    </div>
  );
}
