import * as three from 'three';

/** A rectangle across the whole box, normal to `axis`. */
export function sheet(sides: number[], axis: number, position: number, material: three.Material): three.Mesh {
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
