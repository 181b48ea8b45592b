import { expect } from 'vitest';
import { onAxes } from '../../services/field/axes.ts';
import { certifySection } from '../../services/landscape/gridless/lift.ts';
import { fieldIn } from '../../services/model/problem.ts';
import { pick, sectionProblem } from '../../services/model/section.ts';

/** A state that was judged on its whole grid must be judged alike from its section on those axes. */
export async function expectSameVerdict(problem, field, axes, whole) {
  const section = fieldIn(sectionProblem(problem, axes), pick(field.shape, axes), onAxes(field, axes));
  const { summary, certificate } = (await certifySection(problem, axes, section, false)).landing;
  expect(summary.energy / whole.energy).toBeCloseTo(1, 4);
  expect(certificate.stability).toBe(whole.stability);
  if (whole.morseIndexIsLowerBound) expect(certificate.morseIndex).toBeGreaterThanOrEqual(whole.morseIndex);
  else expect(certificate.morseIndex).toBe(whole.morseIndex);
  for (const [at, value] of certificate.eigenvalues.slice(0, 4).entries())
    expect(Math.abs(value - whole.eigenvalues[at])).toBeLessThan(0.01 * Math.abs(value) + whole.noise);
  return certificate;
}
