import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import type { Field } from '../../../services/model/problem.ts';
import type { Body } from '../../../services/pictures/paint.ts';
import type { View } from '../../../services/pictures/view.ts';
import { SAVED_PIXELS, SaveField } from '../saving/save-field.tsx';
import { boxContents, disposeContents, type Look } from './box-contents.ts';
import { isosurface } from './isosurface.ts';
import { Stage } from './stage.ts';

interface SolidProps {
  field: Field;
  bodies: Body[];
  look: Look;
  /** These two go with a saved picture. */
  view: View;
  caption: string;
}

/** Loaded on demand, since it brings three.js. */
export default function SolidView({ field, bodies, look, view, caption }: SolidProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [stage, setStage] = useState<Stage>();
  const solids = useMemo(() => bodies.map((body) => ({ ...body, geometry: isosurface(body.field, body) })), [bodies]);
  useEffect(() => {
    const created = new Stage(canvas.current as HTMLCanvasElement);
    setStage(created);
    return () => created.dispose();
  }, []);
  useEffect(() => {
    if (!stage) return undefined;
    const contents = boxContents(field, solids, look);
    const remove = stage.show(contents);
    return () => {
      remove();
      disposeContents(contents);
    };
  }, [stage, field, solids, look]);
  return (
    <>
      <canvas
        ref={canvas}
        className="solid"
        tabIndex={0}
        aria-label="Isosurface. Drag or use the arrow keys to turn it; scroll, + or − to zoom."
        onKeyDown={(event) => stage?.press(event.key) && event.preventDefault()}
      />
      {stage && (
        <SaveField
          title="Isosurface"
          {...{ field, view }}
          names={look.axisNames}
          image={() => ({ ...stage.snapshot(SAVED_PIXELS), caption })}
        />
      )}
    </>
  );
}
