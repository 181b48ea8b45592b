import type { Rgb } from './colours.ts';

export const GUIDE_COLOUR: Rgb = [128, 136, 150];

/** An RGBA image that starts transparent, so that it suits a light page and a dark one. */
export class Raster {
  readonly data: Uint8ClampedArray<ArrayBuffer>;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.data = new Uint8ClampedArray(4 * width * height);
  }

  /** Lays a colour over what is there. */
  paint(x: number, y: number, colour: Rgb, opacity: number = 1): void {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height || opacity <= 0) return;
    const { data } = this;
    const at = 4 * (y * this.width + x);
    if (opacity === 1) {
      data[at] = colour[0];
      data[at + 1] = colour[1];
      data[at + 2] = colour[2];
      data[at + 3] = 255;
      return;
    }
    const below = (data[at + 3] / 255) * (1 - opacity);
    for (let channel = 0; channel < 3; channel++) {
      data[at + channel] = (opacity * colour[channel] + below * data[at + channel]) / (opacity + below);
    }
    data[at + 3] = 255 * (opacity + below);
  }

  /** Joins the points with one smooth-edged line. */
  stroke(points: readonly (readonly number[])[], thickness: number, colour: Rgb, opacity: number = 1): void {
    const cover = new Map<number, number>();
    const reach = Math.ceil(thickness / 2 + 1);
    // A thick line needs fewer dabs to look smooth, and each costs more.
    const stride = Math.max(0.5, thickness / 8);
    for (const [index, [toX, toY]] of points.slice(1).entries()) {
      const [fromX, fromY] = points[index];
      const steps = Math.ceil(Math.hypot(toX - fromX, toY - fromY) / stride) || 1;
      for (let step = 0; step <= steps; step++) {
        const centreX = fromX + ((toX - fromX) * step) / steps;
        const centreY = fromY + ((toY - fromY) * step) / steps;
        for (let y = Math.floor(centreY) - reach; y <= centreY + reach; y++) {
          for (let x = Math.max(0, Math.floor(centreX) - reach); x <= centreX + reach && x < this.width; x++) {
            const covered = Math.min(1, thickness / 2 + 0.5 - Math.sqrt((x - centreX) ** 2 + (y - centreY) ** 2));
            if (covered > (cover.get(y * this.width + x) ?? 0)) cover.set(y * this.width + x, covered);
          }
        }
      }
    }
    for (const [pixel, covered] of cover)
      this.paint(pixel % this.width, Math.floor(pixel / this.width), colour, opacity * covered);
  }
}
