import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { parse } from '../../services/formula/parse.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { jsonOf } from '../../services/model/problem-json.ts';
import { DIVERGING } from '../../services/pictures/colours.ts';
import { fieldSvg } from '../../services/pictures/field-svg.ts';
import { renderField } from '../../services/pictures/png.ts';
import { readOut } from '../../services/pictures/scale.ts';
import { FIELD_COLOURS, PALE } from '../../services/pictures/together/swatches.ts';
import { typesetTerms } from '../../services/pictures/typeset.ts';
import { viewOf } from '../../services/pictures/view.ts';
import { fieldOf } from '../support/shapes.ts';

const problemOf = (keys) => jsonOf(planCampaign({ dim: 2, ...keys }).problem);
const FLUIDS = {
  energy: '0.002*(grad2(a) + grad2(b) + grad2(c)) + a^2*(1 - a)^2 + b^2*(1 - b)^2 + c^2*(1 - c)^2',
  fields: { a: 0.25, b: 0.15 },
  define: { c: '1 - a - b' },
};
const VECTOR = { energy: '0.02*(grad2(p) + grad2(q)) + (p^2 + q^2 - 4)^2', fields: { p: 'free', q: 'free' } };

function fieldsOf(shape, ...formulas) {
  const each = formulas.map((formula) => fieldOf(shape, formula));
  return { ...each[0], values: Float64Array.from(each.flatMap(({ values }) => [...values])) };
}

const inside = (radius, point) => (1 + Math.tanh(40 * (radius - Math.hypot(...point.map((x) => x - 0.5))))) / 2;
const coreAndShell = (shape) =>
  fieldsOf(
    shape,
    (...x) => inside(0.4, x) - inside(0.2, x),
    (...x) => inside(0.2, x),
  );

function pixelsOf(...given) {
  const { width, data } = decode(renderField(...given));
  return (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
}

const gapBetween = (one, other) => Math.hypot(...one.map((part, channel) => part - other[channel]));

describe('a picture of several fields', () => {
  it('gives each phase the colour that its key says', () => {
    const [problem, field] = [problemOf(FLUIDS), coreAndShell([50, 50])];
    const at = pixelsOf(problem, field, 100);
    const { swatches } = viewOf(problem, [field]);
    for (const [x, label, colour] of [
      [2, 'nearest a = 0, b = 0', PALE],
      [20, 'nearest a = 1, b = 0', FIELD_COLOURS[0]],
      [50, 'nearest a = 0, b = 1', FIELD_COLOURS[1]],
    ]) {
      expect(swatches.find((each) => each.label === label)?.colour, label).toEqual(colour);
      expect(gapBetween(at(x, 50), colour), label).toBeLessThan(3);
    }
  });

  it('shows one by name, and refuses a name that the problem lacks', () => {
    const [problem, field] = [problemOf(FLUIDS), coreAndShell([50, 50])];
    const at = pixelsOf(problem, field, 100, { shown: 'b' });
    expect(gapBetween(at(20, 50), DIVERGING[0])).toBeLessThan(3);
    expect(gapBetween(at(50, 50), DIVERGING[6])).toBeLessThan(3);
    expect(() => renderField(problem, field, 100, { shown: 'c' })).toThrow('It has a and b');
  });

  it('lets a core be seen through its shell in 3D', () => {
    const [problem, field] = [problemOf({ ...FLUIDS, dim: 3 }), coreAndShell([24, 24, 24])];
    const view = viewOf(problem, [field]);
    const bodies = view.paint.bodiesLike(view.drawn(field))(view.drawn(field));
    expect(Object.fromEntries(bodies.map(({ label, opacity }) => [label, opacity]))).toEqual({
      'nearest a = 0, b = 1': 1,
      'nearest a = 1, b = 0': 0.4,
    });
    const at = pixelsOf(problem, field, 100);
    const blueness = ([red, , blue]) => blue - red;
    expect(blueness(at(48, 52))).toBeGreaterThan(120);
    expect(blueness(at(30, 52))).toBeLessThan(-120);
  });

  it('colours a ring of phases by direction, evenly all round', () => {
    const ring = fieldsOf(
      [24, 1],
      (x) => 2 * Math.cos(2 * Math.PI * x),
      (x) => 2 * Math.sin(2 * Math.PI * x),
    );
    const view = viewOf(problemOf(VECTOR), [ring]);
    const { values } = view.drawn(ring);
    const colours = Array.from({ length: 24 }, (_, step) => view.paint.colourAt([values[step], values[24 + step]]));
    const steps = colours.map((colour, step) => gapBetween(colour, colours[(step + 1) % 24]));
    expect(Math.min(...steps)).toBeGreaterThan(15);
    expect(Math.max(...steps)).toBeLessThan(65);
    expect(view.swatches.map(({ label }) => label)).toEqual(
      expect.arrayContaining(['nearest p = 2, q = 0', 'nearest p = 0, q = −2', 'nearest p = 0, q = 0']),
    );
  });

  it("carries its key in an SVG, with the state's name as text", () => {
    const svg = fieldSvg({ name: '<b>shell', problem: problemOf(FLUIDS) }, coreAndShell([16, 16]));
    for (const part of ['>nearest a = 1, b = 0<', '&#60;b&#62;shell', 'href="data:image/png;base64,'])
      expect(svg).toContain(part);
  });
});

describe('the colour bar of one typed field', () => {
  const well = { energy: '0.002*grad2(u) + u^2*(1 - u)^2', fields: { u: 'free' } };
  it.each([
    ['reaches the phases', 0.02, 0.97, ['0', '1']],
    ['is uniform', 1, 1, ['0', '1']],
    ['is weak', 0.28, 0.32, ['0.25', '0.35']],
    ['goes far past a phase', 0.1, 3, ['0.1', '3']],
  ])('suits a field that %s', (_, min, max, wanted) => {
    const { variables, ends } = viewOf(problemOf(well), [fieldOf([2, 2], (x) => (x > 0.4 ? max : min))]);
    expect(ends.map((end) => readOut(variables[0], end))).toEqual(wanted);
  });
});

describe('a typeset formula', () => {
  const JOINS = { mfrac: '/', msup: '^', msub: '_' };
  const read = (part) => {
    if (typeof part === 'string') return part;
    const inner = part.children.map(read);
    if (part.tag === 'mspace') return ' ';
    return part.tag in JOINS ? `{${inner.join(JOINS[part.tag])}}` : inner.join('');
  };
  it.each([
    ['kappa/2*grad2(a) - chi_ab*a*(1 - b)', '{κ/2} {|∇a|^2}−{χ_ab} a (1−b)'],
    ['-u^2 + (-u)^2 - (a - b) - -c', '−{u^2}+{(−u)^2}−(a−b)−(−c)'],
    ['2*3*u + 2*(1/2) + 1e-7^2', '2⋅3 u+2⋅{1/2}+{({10^−7})^2}'],
    ['(a^b)^c + a^b^c + (a/b)^2', '{({a^b})^c}+{a^{b^c}}+{({a/b})^2}'],
    ['lap(u)*v + v*lap(u) + dx(u*v)^2', '({∇^2}u) v+v {∇^2}u+{({∂_x}(u v))^2}'],
    ['-lap(u)*v + grad2(a + b, c)*c', '(−{∇^2}u) v+(∇(a+b)⋅∇c) c'],
    ['a/b*c/(d + 1)', '{a c/b (d+1)}'],
    ['filter(u, 1/k^2)*log(N1)', 'filter(u,{1/{k^2}}) log({N_1})'],
  ])('keeps the meaning of %s', (text, wanted) => {
    expect(typesetTerms(parse(text)).map(read).join('')).toBe(wanted);
  });
});
