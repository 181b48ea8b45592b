import * as three from 'three';
import { boxEdges } from '../../../services/pictures/box.ts';
import { hatchOpacity, STRIPES_ON_A_SIDE } from '../../../services/pictures/hatch.ts';
import { sheet } from './sheet.ts';

const GUIDE_COLOUR = '#808896';
const HATCH_TEXELS = 32;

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

function hatchTexture(repeats: number[]): three.DataTexture {
  const texels = Uint8Array.from({ length: 4 * HATCH_TEXELS ** 2 }, (_, at) => {
    const texel = at >> 2;
    return 255 * hatchOpacity((texel + Math.floor(texel / HATCH_TEXELS)) / HATCH_TEXELS);
  });
  const texture = new three.DataTexture(texels, HATCH_TEXELS, HATCH_TEXELS);
  texture.wrapS = texture.wrapT = three.RepeatWrapping;
  texture.magFilter = texture.minFilter = three.LinearFilter;
  texture.repeat.fromArray(repeats);
  texture.needsUpdate = true;
  return texture;
}

/** Seen only from inside the box, so that however it is turned, no wall hides the field. */
function wallFaces(sides: number[], axis: number): three.Mesh[] {
  const longest = Math.max(...sides);
  const repeats = sides.toSpliced(axis, 1).map((side) => (STRIPES_ON_A_SIDE * side) / longest);
  // Just outside, or they would flicker against the solid's cut faces.
  return [-0.002 * longest, sides[axis] + 0.002 * longest].map((position, end) => {
    // A sheet's front is towards +x, −y or +z.
    const facesIn = (end === 0) === (axis !== 1);
    const material = new three.MeshBasicMaterial({
      color: GUIDE_COLOUR,
      alphaMap: hatchTexture(repeats),
      side: facesIn ? three.FrontSide : three.BackSide,
      transparent: true,
      depthWrite: false,
    });
    return Object.assign(sheet(sides, axis, position, material), { renderOrder: -1 });
  });
}

/** WebGL's lines are one pixel wide, so a heavy one is a bar. */
function rim([from, to]: number[][], thickness: number): three.Mesh {
  const [x, y, z] = from.map((start, axis) => to[axis] - start + thickness);
  const bar = new three.Mesh(new three.BoxGeometry(x, y, z), new three.MeshBasicMaterial({ color: GUIDE_COLOUR }));
  bar.position.fromArray(from.map((start, axis) => (start + to[axis]) / 2));
  return bar;
}

/** The box's edges, its walls and the names of its axes. */
export function boxFrame(sides: number[], names: readonly string[], walls: boolean[] = []): three.Object3D[] {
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
    ...boxEdges({ lengths: sides, walls }).flatMap(({ ends, isOfWall }) => (isOfWall ? [rim(ends, margin / 4)] : [])),
    ...walls.flatMap((isWall, axis) => (isWall ? wallFaces(sides, axis) : [])),
    ...places.map((place, axis) => axisLabel(names[axis], place, 1.6 * margin)),
  ];
}
