export const CONDENSATE = {
  energy: '0.001*(grad2(a) + grad2(b) + grad2(s)) + a*log(a) + b*log(b) + s*log(s) + 2.4*a*b + 2.8*a*s + 3.6*b*s',
  ...{ fields: { a: 0.2, b: 0.15 }, define: { s: '1 - a - b' }, dim: 2 },
};
export const PRECIPITATE = {
  energy: '2*(c - 0.3)^2*(1 - h) + 2*(0.7 - c)^2*h + eta^2*(1 - eta)^2 + 1.5*(grad2(c) + grad2(eta))',
  ...{ fields: { c: 0.42, eta: 'free' }, define: { h: 'eta^3*(6*eta^2 - 15*eta + 10)' }, dim: 2, lengths: 40 },
};
/** Strong enough to pass a fence, and the floor of a logarithm. */
export const TINY = {
  features: { kind: 'cartesian', maxFrequency: 1, amplitude: 2 },
  network: { width: 3, blocks: 1 },
  training: { points: 36, outerSteps: 2, innerSteps: 2, lbfgsSteps: 0 },
};
