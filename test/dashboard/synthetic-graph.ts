import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

const MORPHOLOGIES = ['droplet', 'lamellar', 'mixed'];

/** Three funnels with loops in them, a group of `apart` minimizers that nothing joins to them, and `lone` single ones. */
export function syntheticGraph(count, { seed = 1, apart = 0, lone = 0 } = {}) {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  const random = () => uniformFloat64(generator);
  const states = Array.from({ length: count }, (_, place) => {
    const morphology = MORPHOLOGIES[place % 3];
    const energy = 1 + 0.04 * (place % 3) + 0.3 * Math.sqrt(place / count) + 0.04 * random();
    const name = `${morphology} pattern #${place + 1}`;
    return { id: `s-${place}`, name, energy, morphology, stability: 'minimizer', morseIndex: 0 };
  });
  const transitions = [];
  const join = (first, second, height) => {
    const ends = [states[first], states[second]].sort((a, b) => a.energy - b.energy);
    const energy = ends[1].energy + height;
    const [saddleId, barriers] = [`s-top${transitions.length}`, ends.map((end) => energy - end.energy)];
    transitions.push({ saddleId, energy, ends: ends.map(({ id }) => id), barriers });
  };
  const joined = count - apart - lone;
  for (let place = 3; place < joined; place++)
    for (let link = 0; link < 2; link++)
      join(place, place - 3 * (1 + Math.floor(random() * Math.floor(place / 3))), 0.01 + 0.15 * random());
  join(0, 1, 0.42);
  join(1, 2, 0.34);
  for (let place = joined + 1; place < joined + apart; place++) join(place, place - 1, 0.01 + 0.08 * random());
  const problem = { dim: 2, epsilon: 0.02, mass: 0.3, lengths: [1, 1] };
  return { problemId: 'p-0', problem, states: states.toSorted((a, b) => a.energy - b.energy), transitions, edges: [] };
}
