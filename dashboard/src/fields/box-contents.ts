import * as three from 'three';
import { type Field, firstSample, product } from '../../../services/model/problem.ts';
import { isFlat, type Rgb } from '../../../services/pictures/colours.ts';
import { wallsShown } from '../../../services/pictures/outline.ts';
import type { Body, Paint } from '../../../services/pictures/paint.ts';
import { placeOf, sampleAt } from '../../../services/pictures/samples.ts';
import { section } from '../../../services/pictures/section.ts';
import { boxFrame } from './box-frame.ts';
import { colouredPixels, pixelsOf } from './colour-image.ts';
import { sheet } from './sheet.ts';

export interface Look {
  opacity: number;
  /** Periods along each axis. */
  copies: number[];
  paint: Paint;
  slice?: { axis: number; index: number };
  axisNames: readonly string[];
}

type Solid = Body & { geometry: three.BufferGeometry };

function colourOf([red, green, blue]: Rgb): three.Color {
  return new three.Color().setRGB(red / 255, green / 255, blue / 255, three.SRGBColorSpace);
}

function planeTexture(pixels: Uint8ClampedArray, plane: Field, copies: number[]): three.DataTexture {
  const { shape, walls } = plane;
  const texture = new three.DataTexture(new Uint8Array(pixels.buffer), shape[0], shape[1]);
  [texture.wrapS, texture.wrapT] = shape.map((_, axis) =>
    walls?.[axis] ? three.ClampToEdgeWrapping : three.RepeatWrapping,
  );
  texture.magFilter = texture.minFilter = three.LinearFilter;
  texture.repeat.fromArray(copies);
  // Texels lie at the centres of cells, as samples do only between walls.
  texture.offset.fromArray(shape.map((side, axis) => (0.5 - firstSample(plane, axis)) / side));
  texture.needsUpdate = true;
  return texture;
}

/** Closes the solid where the faces of the box cut it. */
function caps({ field, level, sign, cut, opacity }: Solid, sides: number[], copies: number[]): three.Mesh[] {
  const isUniform = isFlat(field.values);
  const color = colourOf(cut);
  const cap = (axis: number, index: number, position: number): three.Mesh => {
    const face = section(field, axis, sampleAt(field, axis, index));
    const depths = pixelsOf(face, ([value]) => Array(4).fill(isUniform ? 255 : 127.5 * (1 + sign * (value - level))));
    const material = new three.MeshStandardMaterial({
      color,
      side: three.DoubleSide,
      roughness: 0.9,
      transparent: opacity < 1,
      depthWrite: opacity === 1,
    });
    material.alphaMap = planeTexture(depths, face, copies.toSpliced(axis, 1));
    material.opacity = opacity;
    material.alphaToCoverage = opacity === 1;
    material.alphaTest = opacity / 2;
    return sheet(sides, axis, position, material);
  };
  return sides.flatMap((side, axis) => [cap(axis, 0, 0), cap(axis, field.shape[axis], side)]);
}

function surfaces({ field: { lengths }, geometry, surface, opacity }: Solid, copies: number[]): three.Mesh[] {
  const material = new three.MeshStandardMaterial({
    color: colourOf(surface),
    side: three.DoubleSide,
    roughness: 0.4,
    opacity,
    transparent: opacity < 1,
    depthWrite: opacity === 1,
  });
  return Array.from({ length: product(copies) }, (_, copy) => {
    const mesh = new three.Mesh(geometry, material);
    mesh.position.fromArray(
      lengths.map((length, axis) => length * (Math.floor(copy / product(copies.slice(0, axis))) % copies[axis])),
    );
    return mesh;
  });
}

/** All that a view shows, centred on the origin and scaled to fit a sphere of diameter 1. */
export function boxContents(field: Field, solids: readonly Solid[], look: Look): three.Group {
  const { opacity, copies, paint, slice, axisNames } = look;
  const sides = field.lengths.map((length, axis) => copies[axis] * length);
  const group = new three.Group().add(...boxFrame(sides, axisNames, wallsShown(field)));
  for (const each of solids) {
    const solid = { ...each, opacity: opacity * each.opacity };
    const meshes = [...caps(solid, sides, copies), ...surfaces(solid, copies)];
    // What a see-through solid hides is drawn after it, and so keeps the colour that the key gives.
    if (each.opacity === 1 && solids.some((other) => other.opacity < 1))
      for (const mesh of meshes) {
        mesh.renderOrder = 1;
        (mesh.material as three.Material).transparent = true;
      }
    group.add(...meshes);
  }
  if (slice) {
    const { axis, index } = slice;
    const plane = section(field, axis, index);
    const map = Object.assign(planeTexture(colouredPixels(plane, paint), plane, copies.toSpliced(axis, 1)), {
      colorSpace: three.SRGBColorSpace,
    });
    const painted = new three.MeshBasicMaterial({
      map,
      side: three.DoubleSide,
      alphaTest: 0.5,
      polygonOffset: true,
      polygonOffsetFactor: -1,
    });
    group.add(sheet(sides, axis, placeOf(field, axis, index), painted));
  }
  const scale = 1 / Math.hypot(...sides);
  group.scale.setScalar(scale);
  group.position.fromArray(sides).multiplyScalar(-scale / 2);
  return group;
}

/** A disposed geometry can still be drawn again, so the shared surface needs no exception. */
export function disposeContents(group: three.Group): void {
  for (const child of group.children as three.Mesh<three.BufferGeometry, three.MeshBasicMaterial>[]) {
    for (const part of [child.geometry, child.material.map, child.material.alphaMap, child.material]) part?.dispose();
  }
}
