// Checks the formulas that a campaign is to start from.
import { z } from 'zod';
import { checkNames, type Names } from '../formula/check-names.ts';
import { meantBy } from '../formula/other-notations.ts';
import { parse } from '../formula/parse.ts';
import { quoted } from '../formula/pointed-error.ts';
import { print } from '../formula/print.ts';
import { checkDeclared, only } from '../formula/typed-energy.ts';
import { shortened } from '../functional/describe.ts';
import { namesIn } from '../functional/names-in.ts';
import { InputError } from '../model/errors.ts';
import { MAX_OWN_STARTS } from '../model/own-start.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { axesOf } from '../model/sweep.ts';
import { assignmentsIn } from './assignments.ts';
import { campaignSchema, tidyCampaign } from './campaign-schema.ts';
import { expandShorthands } from './shorthands.ts';
import { asStartFormula, type StartFormula, startFormulaSchema } from './start-formulas.ts';
import { validate } from './validate.ts';

export interface TypedStart {
  name: string;
  /** Whole in itself, beside the problem. */
  source: StartFormula;
  /** One for each field. */
  texts: string[];
  names: Names;
  used: Set<string>;
  warnings: string[];
}

const startsSchema = z.object({ start: z.array(startFormulaSchema).max(MAX_OWN_STARTS) });

/** A conserved field that is left out starts uniform. */
function textsOf(formula: string, { fields }: Names, { problem }: CampaignPlan): string[] {
  const given = assignmentsIn(formula);
  if (!given) throw new InputError(`A start must name its field, as in "${fields[0]}=cos(2*pi*x)".`);
  for (const [place, [name]] of given.entries()) {
    const meant = meantBy(name, fields);
    if (!fields.includes(name))
      throw new InputError(
        `A start gives ${quoted(name)}, and that is neither a field nor, in "explore", a file. ${meant ? `Did you mean "${meant}"?` : `Use one of: ${fields.join(', ')}.`}`,
      );
    if (given.findIndex(([other]) => other === name) < place)
      throw new InputError(`A start gives ${name} twice. For two runs, give two starts.`);
  }
  return fields.map((field, index) => {
    const text = given.find(([name]) => name === field)?.[1] ?? problem.fields[index].mass;
    if (text !== undefined) return String(text);
    throw new InputError(
      `A start leaves out ${field}, which is free and so has no mean to begin at. Add it to the same start, as in "…; ${field}=0".`,
    );
  });
}

function readStart(given: StartFormula, spare: Omit<StartFormula, 'formula'>, plan: CampaignPlan): TypedStart {
  const own = namesIn(plan.problem);
  const clash = Object.keys({ ...given.parameters, ...given.define }).find((name) =>
    Object.hasOwn({ ...own.parameters, ...own.define }, name),
  );
  if (clash) throw new InputError(`A start has a ${clash} of its own, and so has the energy. Rename one.`);
  const names = {
    ...own,
    parameters: { ...spare.parameters, ...given.parameters, ...own.parameters },
    define: { ...spare.define, ...given.define, ...own.define },
  };
  checkDeclared(names);
  const typed = textsOf(given.formula, names, plan);
  const used = new Set(
    typed.flatMap((text, index) => [...checkNames({ label: `start ${names.fields[index]}`, text }, names, 'start')]),
  );
  const texts = typed.map((text) => print(parse(text)));
  const formula = texts.map((text, index) => `${names.fields[index]}=${text}`).join('; ');
  const extra = new Set([...used].filter((name) => !Object.hasOwn({ ...own.parameters, ...own.define }, name)));
  const sections = Object.entries({ parameters: only(names.parameters, extra), define: only(names.define, extra) });
  const source = { formula, ...Object.fromEntries(sections.filter(([, each]) => Object.keys(each).length > 0)) };
  const warnings = axesOf(plan.scope)
    .filter(({ name, values }) => values.length > 1 && used.has(name))
    .map(({ name, values }) => `${name} is swept, and this start has ${name} ${values[0]} for every problem.`);
  return { name: shortened(formula), source, texts, names, used, warnings };
}

/** They may use parameters and definitions of the campaign that its energy does not. */
export function readStartFormulas(input: object, plan: CampaignPlan): TypedStart[] {
  const { start: entries, parameters: numbers, define: parts } = expandShorthands(tidyCampaign(input));
  const formulas = [entries ?? []].flat().flatMap((entry) => asStartFormula(entry) ?? []);
  const { start } = validate(startsSchema, { start: formulas }, 'The campaign');
  const { parameters = {}, define } = campaignSchema
    .pick({ parameters: true, define: true })
    .parse({ parameters: numbers, define: parts });
  const firsts = Object.fromEntries(Object.entries(parameters).map(([name, [first]]) => [name, first]));
  const starts = start.map((each) => readStart(each, { parameters: firsts, define }, plan));
  return starts.map((each, place) => {
    const copy = starts.slice(0, place + 1).filter(({ name }) => name === each.name).length;
    return copy > 1 ? { ...each, name: `${each.name} #${copy}` } : each;
  });
}
