import * as three from 'three';
import { divergingColour, isFlat, type Solid } from '../../../services/field/picture/colours.ts';
import { section } from '../../../services/field/picture/section.ts';
import type { Field } from '../../../services/model/problem.ts';
import { AXIS_NAMES } from '../text.ts';
import { colouredPixels, pixelsOf } from './colour-image.ts';

export interface Look {
  opacity: number;
  /** Periods along each axis. */
  copies: number;
  limit: number;
  slice?: { axis: number; index: number };
  axisNames?: readonly string[];
}

const GUIDE_COLOUR = '#808896';

function colourOf(position: number): three.Color {
  const [red, green, blue] = divergingColour(position);
  return new three.Color().setRGB(red / 255, green / 255, blue / 255, three.SRGBColorSpace);
}

function periodicTexture(pixels: Uint8ClampedArray, [width, height]: number[], copies: number): three.DataTexture {
  const texture = new three.DataTexture(new Uint8Array(pixels.buffer), width, height);
  texture.wrapS = texture.wrapT = three.RepeatWrapping;
  texture.magFilter = texture.minFilter = three.LinearFilter;
  texture.repeat.set(copies, copies);
  // Samples lie on the corners of cells, and texels at their centres.
  texture.offset.set(0.5 / width, 0.5 / height);
  texture.needsUpdate = true;
  return texture;
}

/** A rectangle across the whole box, normal to `axis`. */
function sheet(sides: number[], axis: number, position: number, material: three.Material): three.Mesh {
  const [across, up] = [0, 1, 2].filter((each) => each !== axis);
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const points = corners.flatMap(([a, b]) =>
    [0, 0, 0]
      .with(axis, position)
      .with(across, a * sides[across])
      .with(up, b * sides[up]),
  );
  const geometry = new three.BufferGeometry().setIndex([0, 1, 2, 0, 2, 3]);
  geometry.setAttribute('position', new three.Float32BufferAttribute(points, 3));
  geometry.setAttribute('uv', new three.Float32BufferAttribute(corners.flat(), 2));
  geometry.computeVertexNormals();
  return new three.Mesh(geometry, material);
}

/** Closes the solid where the faces of the box cut it. */
function caps(field: Field, { level, sign }: Solid, sides: number[], { opacity, copies }: Look): three.Mesh[] {
  const isUniform = isFlat(field.values);
  const color = colourOf(isUniform ? field.values[0] : 0.42 * sign);
  return sides.flatMap((side, axis) => {
    const face = section(field, axis, 0);
    const depths = pixelsOf(face, (value) => Array(4).fill(isUniform ? 255 : 127.5 * (1 + sign * (value - level))));
    const material = new three.MeshStandardMaterial({
      color,
      side: three.DoubleSide,
      roughness: 0.9,
      transparent: opacity < 1,
      depthWrite: opacity === 1,
    });
    material.alphaMap = periodicTexture(depths, face.shape, copies);
    material.opacity = opacity;
    material.alphaToCoverage = opacity === 1;
    material.alphaTest = opacity / 2;
    return [0, side].map((position) => sheet(sides, axis, position, material));
  });
}

function axisLabel(text: string, position: number[], size: number): three.Sprite {
  const canvas = Object.assign(document.createElement('canvas'), { width: 64, height: 64 });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  Object.assign(context, {
    font: 'italic 48px system-ui',
    fillStyle: GUIDE_COLOUR,
    textAlign: 'center',
    textBaseline: 'middle',
  });
  context.fillText(text, 32, 30);
  const map = Object.assign(new three.CanvasTexture(canvas), { colorSpace: three.SRGBColorSpace });
  const sprite = new three.Sprite(new three.SpriteMaterial({ map }));
  sprite.position.fromArray(position);
  sprite.scale.setScalar(size);
  return sprite;
}

function frame(sides: number[], names: readonly string[]): three.Object3D[] {
  const [x, y, z] = sides;
  const margin = 0.06 * Math.max(...sides);
  const edges = new three.EdgesGeometry(new three.BoxGeometry(x, y, z).translate(x / 2, y / 2, z / 2));
  const places = [
    [x / 2, -margin, -margin],
    [x + margin, y / 2, -margin],
    [-margin, -margin, z / 2],
  ];
  return [
    new three.LineSegments(edges, new three.LineBasicMaterial({ color: GUIDE_COLOUR })),
    ...places.map((place, axis) => axisLabel(names[axis], place, 1.6 * margin)),
  ];
}

/** All that a view shows, centred on the origin and scaled to fit a sphere of diameter 1. */
export function boxContents(field: Field, solid: Solid, surface: three.BufferGeometry, look: Look): three.Group {
  const { opacity, copies, limit, slice, axisNames = AXIS_NAMES } = look;
  const sides = field.lengths.map((length) => copies * length);
  const group = new three.Group().add(...frame(sides, axisNames), ...caps(field, solid, sides, look));
  const material = new three.MeshStandardMaterial({
    color: colourOf(0.72 * solid.sign),
    side: three.DoubleSide,
    roughness: 0.4,
    opacity,
    transparent: opacity < 1,
    depthWrite: opacity === 1,
  });
  for (let copy = 0; copy < copies ** 3; copy++) {
    const mesh = new three.Mesh(surface, material);
    mesh.position.fromArray(field.lengths.map((length, axis) => length * (Math.floor(copy / copies ** axis) % copies)));
    group.add(mesh);
  }
  if (slice) {
    const { axis, index } = slice;
    const plane = section(field, axis, index);
    const map = Object.assign(periodicTexture(colouredPixels(plane, limit), plane.shape, copies), {
      colorSpace: three.SRGBColorSpace,
    });
    const painted = new three.MeshBasicMaterial({
      map,
      side: three.DoubleSide,
      polygonOffset: true,
      polygonOffsetFactor: -1,
    });
    group.add(sheet(sides, axis, (field.lengths[axis] * index) / field.shape[axis], painted));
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
