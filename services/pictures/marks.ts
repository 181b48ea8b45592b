// The marks on a pattern's defects. The dashboard imports this too, so it must not need Node.
import type { Mark, Pattern } from '../model/pattern.ts';
import type { Rgb } from './colours.ts';
import type { Raster } from './raster.ts';

type Line = number[][];

/** Points on the unit circle, in degrees clockwise from the top. */
function around(...angles: number[]): Line {
  return angles.map((angle) => [Math.sin((angle * Math.PI) / 180), -Math.cos((angle * Math.PI) / 180)]);
}

function spokes(...angles: number[]): Line[] {
  return around(...angles).map((tip) => [[0, 0], tip]);
}

/** In a square from −1 to 1, with y downwards. They differ in shape alone, so no reader needs to tell colours apart. */
export const GLYPHS: Record<Mark['kind'], Line[]> = {
  fewer: [around(60, 180, 300, 60)],
  more: spokes(0, 90, 180, 270),
  elongated: [around(0, 90, 180, 270, 0)],
  dislocation: [around(...Array.from({ length: 25 }, (_, step) => 15 * step))],
  end: [around(45, 135, 225, 315, 45)],
  junction: spokes(60, 180, 300),
  droplet: spokes(45, 135, 225, 315),
};

/** Black on a white rim shows on both phases. The widths are in a glyph's radii. */
export const GLYPH_STROKES: readonly { colour: Rgb; width: number }[] = [
  { colour: [255, 255, 255], width: 0.62 },
  { colour: [17, 17, 17], width: 0.3 },
];

/** In pixels, where the pattern's spacing takes `spacing` of them. */
function radiusOf({ width, height }: Raster, spacing: number): number {
  return Math.max(3.5, Math.min(0.24 * spacing, Math.max(width, height) / 28));
}

/** `project` gives the pixel of a mark's place, and `scale` the pixels in a unit of length. */
export function drawMarks(
  raster: Raster,
  { marks, spacing }: Pattern,
  scale: number,
  project: (at: number[]) => number[],
): void {
  const radius = radiusOf(raster, scale * spacing);
  const reach = radius * (1 + GLYPH_STROKES[0].width / 2);
  for (const { kind, at } of marks) {
    // One at the edge is moved in, so that each defect shows once, and whole.
    const [x, y] = project(at).map((place, axis) =>
      Math.max(reach, Math.min((axis === 0 ? raster.width : raster.height) - 1 - reach, place)),
    );
    const lines = GLYPHS[kind].map((line) => line.map(([right, down]) => [x + radius * right, y + radius * down]));
    for (const { colour, width } of GLYPH_STROKES)
      for (const line of lines) raster.stroke(line, width * radius, colour);
  }
}
