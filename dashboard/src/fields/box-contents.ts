import * as three from 'three';
import { AXIS_NAMES, type Field, firstSample, product } from '../../../services/model/problem.ts';
import { divergingColour, isFlat, type Solid } from '../../../services/pictures/colours.ts';
import { placeOf, sampleAt } from '../../../services/pictures/samples.ts';
import { section } from '../../../services/pictures/section.ts';
import { boxFrame } from './box-frame.ts';
import { colouredPixels, pixelsOf } from './colour-image.ts';
import { sheet } from './sheet.ts';

export interface Look {
  opacity: number;
  /** Periods along each axis. */
  copies: number[];
  limit: number;
  slice?: { axis: number; index: number };
  axisNames?: readonly string[];
}

function colourOf(position: number): three.Color {
  const [red, green, blue] = divergingColour(position);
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
function caps(field: Field, { level, sign }: Solid, sides: number[], { opacity, copies }: Look): three.Mesh[] {
  const isUniform = isFlat(field.values);
  const color = colourOf(isUniform ? field.values[0] : 0.42 * sign);
  const cap = (axis: number, index: number, position: number): three.Mesh => {
    const face = section(field, axis, sampleAt(field, axis, index));
    const depths = pixelsOf(face, (value) => Array(4).fill(isUniform ? 255 : 127.5 * (1 + sign * (value - level))));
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

/** All that a view shows, centred on the origin and scaled to fit a sphere of diameter 1. */
export function boxContents(field: Field, solid: Solid, surface: three.BufferGeometry, look: Look): three.Group {
  const { opacity, copies, limit, slice, axisNames = AXIS_NAMES } = look;
  const sides = field.lengths.map((length, axis) => copies[axis] * length);
  const group = new three.Group().add(...boxFrame(sides, axisNames, field.walls), ...caps(field, solid, sides, look));
  const material = new three.MeshStandardMaterial({
    color: colourOf(0.72 * solid.sign),
    side: three.DoubleSide,
    roughness: 0.4,
    opacity,
    transparent: opacity < 1,
    depthWrite: opacity === 1,
  });
  for (let copy = 0; copy < product(copies); copy++) {
    const mesh = new three.Mesh(surface, material);
    mesh.position.fromArray(
      field.lengths.map((length, axis) => length * (Math.floor(copy / product(copies.slice(0, axis))) % copies[axis])),
    );
    group.add(mesh);
  }
  if (slice) {
    const { axis, index } = slice;
    const plane = section(field, axis, index);
    const map = Object.assign(planeTexture(colouredPixels(plane, limit), plane, copies.toSpliced(axis, 1)), {
      colorSpace: three.SRGBColorSpace,
    });
    const painted = new three.MeshBasicMaterial({
      map,
      side: three.DoubleSide,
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
