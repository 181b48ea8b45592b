import { type ReactNode, useEffect, useRef } from 'react';
import uPlot from 'uplot';
import type { Rgb } from '../../../services/pictures/colours.ts';
import { hatchEnds } from '../../../services/pictures/hatch.ts';
import { Raster } from '../../../services/pictures/raster.ts';
import { tick } from '../text.ts';
import { themeColour, useTheme } from '../theme.ts';
import { roundTicks } from './ticks.ts';
import { useWidth } from './use-width.ts';

export interface Line {
  label: string;
  /** A colour, or the name of a CSS colour variable. */
  colour: Rgb | string;
  values: (number | null)[];
  isDashed?: boolean;
  isStepped?: boolean;
  hasPoints?: boolean;
}

export interface PlotProps {
  /** For screen readers. */
  title: string;
  xLabel: string;
  yLabel?: string;
  x: number[];
  lines: Line[];
  height?: number;
  /** Only for positive values. */
  isLogarithmic?: boolean;
  /** Whole numbers from zero, on both axes. */
  isCount?: boolean;
  /** Of the y axis. */
  range?: [number, number];
  /** The x of the left wall and of the right one. */
  walls?: [number, number];
  /** Labelled vertical rules. */
  marks?: { x: number; label: string }[];
}

const FONT = '12px "Inter Variable", system-ui, sans-serif';
const WALL_PIXELS = 9;
const WHOLE_STEPS = [0, 1, 2, 3, 4, 5, 6].flatMap((power) => [1, 2, 5].map((digit) => digit * 10 ** power));

function cssColour(colour: Line['colour']): string {
  return typeof colour === 'string' ? themeColour(colour) : `rgb(${colour})`;
}

function drawMarks(plot: uPlot, marks: PlotProps['marks'] = []): void {
  const { ctx, bbox } = plot;
  const scale = devicePixelRatio;
  ctx.save();
  ctx.strokeStyle = ctx.fillStyle = themeColour('muted');
  ctx.lineWidth = scale;
  ctx.setLineDash([4 * scale, 4 * scale]);
  ctx.font = FONT.replace('12', String(12 * scale));
  ctx.textBaseline = 'top';
  for (const [index, { x, label }] of marks.entries()) {
    const left = plot.valToPos(x, 'x', true);
    const isOnRight = left > bbox.left + bbox.width / 2;
    ctx.stroke(new Path2D(`M${left} ${bbox.top}v${bbox.height}`));
    ctx.textAlign = isOnRight ? 'right' : 'left';
    ctx.fillText(label, left + (isOnRight ? -6 : 6) * scale, bbox.top + 15 * scale * index);
  }
  ctx.restore();
}

function drawWalls(plot: uPlot, walls: readonly number[] = []): void {
  const { ctx, bbox } = plot;
  const thickness = Math.round(WALL_PIXELS * devicePixelRatio);
  for (const [end, x] of walls.entries()) {
    const face = plot.valToPos(x, 'x', true);
    // A zoom can leave a wall out of sight.
    if (face < bbox.left - 1 || face > bbox.left + bbox.width + 1) continue;
    const raster = new Raster(2 * thickness, Math.round(bbox.height));
    hatchEnds(raster, 0, thickness);
    const image = new ImageData(raster.data, raster.width, raster.height);
    ctx.putImageData(image, face - thickness, bbox.top, end * thickness, 0, thickness, raster.height);
  }
}

function verticalScale({ isCount, isLogarithmic, range }: PlotProps): { scale: uPlot.Scale; splits?: () => number[] } {
  if (range) return { scale: { range } };
  if (isCount) return { scale: { range: (_, __, max) => [0, Math.max(1, 1.08 * max)] } };
  if (isLogarithmic) return { scale: { distr: 3 } };
  // Both ends are labelled, so that values just below zero read as negative.
  let ticks: number[] = [];
  const spanned = (_: uPlot, min: number | null, max: number | null): [number, number] => {
    ticks = roundTicks(min ?? 0, max ?? 0, 5);
    return [ticks[0], ticks[ticks.length - 1]];
  };
  return { scale: { range: spanned }, splits: () => ticks };
}

function optionsFor(props: PlotProps, width: number): uPlot.Options {
  const { xLabel, yLabel, lines, height = 220, isLogarithmic, isCount, marks, walls } = props;
  const { scale, splits: ySplits } = verticalScale(props);
  const axis: uPlot.Axis = {
    font: FONT,
    labelFont: FONT,
    stroke: themeColour('muted'),
    grid: { stroke: themeColour('line'), width: 1 },
    ticks: { show: false },
    // uPlot takes an undefined option as given, so these are spread in.
    ...(isCount && { incrs: WHOLE_STEPS }),
    values: (_, splits) => splits.map((split) => (split === null ? '' : tick(split))),
  };
  const value = (_: uPlot, shown: number | null): string => (shown === null ? '' : tick(shown));
  return {
    width,
    height,
    legend: { show: lines.length > 1, live: false },
    cursor: { y: false },
    scales: { x: { time: false }, y: scale },
    axes: [
      { ...axis, label: xLabel, size: 26, labelSize: 20 },
      {
        ...axis,
        ...(yLabel && { label: yLabel, labelSize: 16 }),
        ...(ySplits && { splits: ySplits }),
        gap: walls ? WALL_PIXELS + 4 : 5,
        size: (_, labels) => 22 + 7 * Math.max(2, ...(labels ?? []).map(({ length }) => length)),
        grid: { ...axis.grid, ...(isLogarithmic && { filter: decades }) },
      },
    ],
    series: [
      { label: xLabel, value },
      ...lines.map(({ label, colour, isDashed, isStepped, hasPoints }) => ({
        label,
        value,
        stroke: cssColour(colour),
        // Rounding to pixels would make a level line ripple.
        pxAlign: false,
        width: isDashed ? 1.25 : 2,
        dash: isDashed ? [5, 4] : undefined,
        points: { show: hasPoints ?? false, size: 6, fill: cssColour(colour) },
        ...(isStepped && { paths: uPlot.paths.stepped?.({ align: 1 }) }),
      })),
    ],
    hooks: { draw: [(plot) => drawMarks(plot, marks), (plot) => drawWalls(plot, walls)] },
  };
}

function decades(_: uPlot, splits: number[]): (number | null)[] {
  return splits.map((split) => (Math.abs(Math.log10(split) - Math.round(Math.log10(split))) < 1e-6 ? split : null));
}

export function Plot(props: PlotProps): ReactNode {
  const [frame, width] = useWidth<HTMLDivElement>();
  const latest = useRef(props);
  latest.current = props;
  // A poll that brings the same numbers must not undo the reader's zoom.
  const look = JSON.stringify([props, useTheme()]);
  useEffect(() => {
    if (!frame.current || width === 0 || !look) return undefined;
    const { x, lines } = latest.current;
    const plot = new uPlot(optionsFor(latest.current, width), [x, ...lines.map(({ values }) => values)], frame.current);
    return () => plot.destroy();
  }, [frame, width, look]);
  return (
    <div ref={frame} className="plot" role="img" aria-label={props.title} style={{ minHeight: props.height ?? 220 }} />
  );
}
