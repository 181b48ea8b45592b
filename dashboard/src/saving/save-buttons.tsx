import { type ReactNode, type RefObject, useState } from 'react';
import { useLiveness } from '../pulse.tsx';
import { stacked } from './as-svg.ts';
import { download, pngBlob, svgBlob } from './download.ts';

interface SaveButtonsProps {
  title: string;
  /** The figure is every outermost drawing in this, or what this makes. */
  from: RefObject<HTMLElement | null> | (() => SVGElement);
  /** What is drawn, as a table. */
  csv(): string;
}

/** Saves a figure as the screen shows it. */
export function SaveButtons({ title, from, csv }: SaveButtonsProps): ReactNode {
  const [failure, setFailure] = useState<string>();
  const picture = (): SVGElement =>
    typeof from === 'function'
      ? from()
      : stacked([...(from.current?.querySelectorAll<SVGSVGElement>('svg:not(svg svg)') ?? [])], title);
  const { pulse } = useLiveness();
  const origin = (): object => ({ ritzscape: pulse?.version, page: location.pathname + location.search });
  const formats: Record<string, () => Blob | Promise<Blob>> = {
    svg: () => svgBlob(picture(), origin()),
    png: () => pngBlob(picture(), origin()),
    csv: () => new Blob([csv()], { type: 'text/csv' }),
  };
  const save = async (format: string): Promise<void> => {
    try {
      const name = [location.pathname.split('/')[2], title].filter(Boolean).join(' ').toLowerCase();
      download(await formats[format](), `${name.replace(/[^\p{L}\d]+/gu, '-')}.${format}`);
      setFailure(undefined);
    } catch (error) {
      setFailure(`It could not be saved: ${(error as Error).message}`);
    }
  };
  return (
    <div className="saves">
      {failure && <span role="alert">{failure}</span>}
      {Object.keys(formats).map((format) => (
        <button
          key={format}
          type="button"
          aria-label={`Save ${title} as ${format.toUpperCase()}`}
          onClick={() => save(format)}
        >
          {format.toUpperCase()}
        </button>
      ))}
    </div>
  );
}
