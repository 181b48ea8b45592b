// Legendre's rules on an interval, and the polynomials through their nodes.

export interface Rule {
  nodes: number[];
  weights: number[];
}

/** Pₙ and Pₙ₋₁. */
function legendre(degree: number, x: number): [number, number] {
  let [value, before] = [1, 0];
  for (let n = 0; n < degree; n++) [value, before] = [((2 * n + 1) * x * value - n * before) / (n + 1), value];
  return [value, before];
}

function newton(start: number, stepAt: (x: number) => number): number {
  let x = start;
  for (let count = 0; count < 8; count++) x -= stepAt(x);
  return x;
}

function onInterval(length: number, pairs: [node: number, weight: number][]): Rule {
  return { nodes: pairs.map(([x]) => (length * (x + 1)) / 2), weights: pairs.map(([, w]) => (length * w) / 2) };
}

/** Gauss–Lobatto: both ends are nodes. */
export function lobatto(count: number, length: number): Rule {
  const pairAt = (index: number): [number, number] => {
    const node = newton(-Math.cos((Math.PI * index) / (count - 1)), (x) => {
      const [value, before] = legendre(count - 1, x);
      return (x * value - before) / (count * value);
    });
    return [node, 2 / (count * (count - 1) * legendre(count - 1, node)[0] ** 2)];
  };
  return onInterval(length, [...Array(count).keys()].map(pairAt));
}

/** Gauss–Radau: only the far end is a node. */
export function radau(count: number, length: number): Rule {
  const pairAt = (index: number): [number, number] => {
    if (index === count - 1) return [1, 2 / count ** 2];
    const node = newton(Math.cos((2 * Math.PI * (count - 1 - index)) / (2 * count - 1)), (x) => {
      const [value, before] = legendre(count, x);
      return ((1 + x) * (value - before)) / (count * (value + before));
    });
    return [node, (1 + node) / (count * legendre(count, node)[1]) ** 2];
  };
  return onInterval(length, [...Array(count).keys()].map(pairAt));
}

/** Gauss: neither end is. */
export function gauss(count: number, length: number): Rule {
  const slopeAt = (x: number): number => (count * (x * legendre(count, x)[0] - legendre(count, x)[1])) / (x * x - 1);
  const pairAt = (index: number): [number, number] => {
    const node = newton(
      -Math.cos((Math.PI * (index + 0.75)) / (count + 0.5)),
      (x) => legendre(count, x)[0] / slopeAt(x),
    );
    return [node, 2 / ((1 - node ** 2) * slopeAt(node) ** 2)];
  };
  return onInterval(length, [...Array(count).keys()].map(pairAt));
}

/** Through logarithms, since the products of many gaps leave the range of a double. */
function barycentricWeights(nodes: readonly number[]): number[] {
  const quarter = (nodes[nodes.length - 1] - nodes[0]) / 4;
  return nodes.map((node, index) => {
    const size = nodes.reduce(
      (sum, other, at) => (at === index ? sum : sum - Math.log(Math.abs(node - other) / quarter)),
      0,
    );
    return (-1) ** index * Math.exp(size);
  });
}

/** For any point, the share of each node's value in the polynomial through them all. They ascend. */
export function interpolator(nodes: readonly number[]): (point: number) => number[] {
  const weights = barycentricWeights(nodes);
  return (point) => {
    if (nodes.includes(point)) return nodes.map((node) => Number(node === point));
    const terms = nodes.map((node, at) => weights[at] / (point - node));
    const total = terms.reduce((sum, each) => sum + each);
    return terms.map((each) => each / total);
  };
}

/** From the values at the nodes to that polynomial's slopes there. */
export function slopeMatrix(nodes: readonly number[]): number[][] {
  const weights = barycentricWeights(nodes);
  return nodes.map((node, row) => {
    const entries = nodes.map((other, at) => (at === row ? 0 : weights[at] / (weights[row] * (node - other))));
    return entries.with(row, -entries.reduce((sum, each) => sum + each));
  });
}
