import { stampedPng, stampedXml } from '../../../services/formats/stamp.ts';

/** Of a saved PNG's longer side. It is enough for a page's width at 300 dots an inch. */
const PNG_PIXELS = 2400;
const KEPT_MS = 60_000;

export function download(contents: Blob, name: string): void {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

export function svgBlob(picture: SVGElement, origin: object): Blob {
  const svg = new TextEncoder().encode(new XMLSerializer().serializeToString(picture));
  return new Blob([stampedXml(svg, origin)], { type: 'image/svg+xml' });
}

export async function pngBlob(picture: SVGElement, origin: object): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(picture))}`;
  await image.decode();
  const scale = Math.max(2, PNG_PIXELS / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.round(scale * image.width), Math.round(scale * image.height));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
  return new Blob([stampedPng(png, origin)], { type: 'image/png' });
}
