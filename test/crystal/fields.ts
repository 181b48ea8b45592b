// Crystals written out from their structure factors. Each is a function of a point in its box, in periods.
import { fieldOf } from '../support/shapes.ts';

const TURN = 2 * Math.PI;
const [sin, cos] = [Math.sin, Math.cos].map((wave) => (turns) => wave(TURN * turns));
const cyclic = (term) => (x, y, z) => term(x, y, z) + term(y, z, x) + term(z, x, y);
const ROOT_3 = Math.sqrt(3);

/** The waves that these sites scatter into, each weighted by `form` of its wave number and indices. */
export function scattering(lengths, sites, form, reach = 4) {
  const waves = [];
  fieldOf(
    lengths.map(() => 2 * reach + 1),
    (...at) => {
      const indices = at.map((each) => Math.round(each * (2 * reach + 1)) - reach);
      const weight = form(Math.hypot(...indices.map((index, axis) => index / lengths[axis])), indices);
      const angles = sites.map((site) => indices.reduce((sum, index, axis) => sum + index * site[axis], 0));
      const [re, im] = [cos, sin].map((wave) => weight * angles.reduce((sum, angle) => sum + wave(angle), 0));
      if (indices.find(Boolean) > 0 && Math.hypot(re, im) > 1e-4) waves.push({ indices, re, im });
    },
  );
  return (...point) => {
    let value = 0;
    for (const { indices, re, im } of waves) {
      const angle = indices[0] * point[0] + indices[1] * point[1] + (indices[2] ?? 0) * (point[2] ?? 0);
      value += re * cos(angle) + im * sin(angle);
    }
    return value;
  };
}

/** Blobs, with no wave beyond `highest`. */
const blobs = (lengths, sites, highest) =>
  scattering(lengths, sites, (number) => (number < highest ? Math.exp(-2 * (number / highest) ** 2) : 0));
const centred = (sites, ...steps) =>
  [[0, 0, 0], ...steps].flatMap((step) => sites.map((site) => site.map((each, axis) => each + step[axis])));
const FACES = [
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
  [0.5, 0.5, 0],
];
const HCP_SITES = centred(
  [
    [0, 1 / 3, 0.25],
    [0, 2 / 3, 0.75],
  ],
  [0.5, 0.5, 0],
);
const A15_SITES = [
  [0, 0, 0],
  [0.5, 0.5, 0.5],
  ...[0.25, 0.75].flatMap((at) => [
    [at, 0, 0.5],
    [0.5, at, 0],
    [0, 0.5, at],
  ]),
];
const DIAMOND_SITES = centred(
  [
    [0, 0, 0],
    [0.25, 0.25, 0.25],
  ],
  ...FACES,
);
const holes = blobs([1, ROOT_3, 1.5], HCP_SITES, 1.4);
const CUBE = [1, 1, 1];

/** `cell` is the conventional one, and `lengths` the box. */
export const CRYSTALS = [
  { phase: 'lamellar', lengths: [1], valueAt: (x) => cos(x) + 0.2 * cos(2 * x) },
  {
    phase: 'hexagonal',
    group: '17 p6mm',
    lengths: [1, ROOT_3],
    cell: [1, 1],
    valueAt: (x, y) => cos(2 * y) + cos(x + y) + cos(x - y),
  },
  { phase: 'square', group: '11 p4mm', lengths: [1, 1], valueAt: (x, y) => cos(x) + cos(y) + 0.5 * cos(x) * cos(y) },
  { phase: 'bcc', group: '229 Im-3m', lengths: CUBE, valueAt: cyclic((x, y) => cos(x) * cos(y)) },
  { phase: 'fcc', group: '225 Fm-3m', lengths: CUBE, valueAt: blobs(CUBE, centred([[0, 0, 0]], ...FACES), 2.1) },
  {
    phase: 'hcp',
    group: '194 P6_3/mmc',
    lengths: [1, ROOT_3, 1.633],
    cell: [1, 1, 1.633],
    valueAt: blobs([1, ROOT_3, 1.633], HCP_SITES, 1.8),
  },
  { phase: 'A15', group: '223 Pm-3n', lengths: CUBE, valueAt: blobs(CUBE, A15_SITES, 2.5) },
  { phase: 'single gyroid', group: '214 I4_132', lengths: CUBE, valueAt: cyclic((x, y) => sin(x) * cos(y)) },
  {
    phase: 'double gyroid',
    group: '230 Ia-3d',
    lengths: CUBE,
    valueAt: cyclic((x, y, z) => 0.8 * sin(2 * x) * cos(y) * sin(z) - 0.2 * cos(2 * x) * cos(2 * y)),
  },
  {
    phase: 'double diamond',
    group: '224 Pn-3m',
    lengths: CUBE,
    valueAt: cyclic((x, y, z) => sin(x) * sin(y) + (2 / 3) * cos(x) * cos(y) * cos(z)),
  },
  {
    phase: 'Fddd',
    group: '70 Fddd',
    lengths: [1, 2, 2 * ROOT_3],
    valueAt: scattering(
      [1, 2, 2 * ROOT_3],
      DIAMOND_SITES,
      (_, indices) => ({ 111: 1, '022': 0.6, '004': 0.6 })[indices.map(Math.abs).join('')] ?? 0,
    ),
  },
  {
    phase: 'perforated lamellar',
    group: '194 P6_3/mmc',
    lengths: [1, ROOT_3, 1.5],
    cell: [1, 1, 1.5],
    valueAt: (x, y, z) => -3 * cos(2 * z) - holes(x, y, z),
  },
];

/** The crystal as another code might leave it: shifted, turned, scaled, in a larger cell, and with noise. */
export function disguised(
  { lengths, valueAt },
  random,
  {
    dim = Math.max(lengths.length, 2 + Math.round(random.uniform())),
    noise = 0.02,
    scale = 0.5 + 9 * random.uniform(),
  } = {},
) {
  const order = [...Array(dim).keys()]
    .map((axis) => [random.uniform(), axis])
    .sort()
    .map(([, axis]) => axis);
  const doubled = Math.floor(random.uniform() * (dim + 1));
  const copies = order.map((_, axis) => (axis === doubled ? 2 : 1));
  const [shift, signs] = [order.map(() => random.uniform()), order.map(() => Math.sign(random.normal()))];
  const field = fieldOf(
    copies.map((count) => count * (12 + Math.floor(4 * random.uniform()))),
    (...at) =>
      valueAt(
        ...lengths
          .map((_, own) => order.indexOf(own))
          .map((axis) => signs[axis] * copies[axis] * at[axis] + shift[axis]),
      ),
    order.map((own, axis) => scale * copies[axis] * (lengths[own] ?? 1.3)),
  );
  const spread = Math.sqrt(field.values.reduce((sum, value) => sum + value ** 2, 0) / field.values.length);
  const amplitude = 0.4 * Math.sign(random.normal());
  return {
    scale,
    field: { ...field, values: field.values.map((value) => amplitude * (value / spread + noise * random.normal())) },
  };
}
