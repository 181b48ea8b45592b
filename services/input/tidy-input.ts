import { z } from 'zod';
import { InputError } from '../model/errors.ts';
import { checkNesting } from './nesting.ts';
import { readNumber } from './numbers.ts';

type JsonSchema = {
  type?: string;
  properties?: Record<string, JsonSchema>;
  items?: JsonSchema;
  oneOf?: JsonSchema[];
  enum?: unknown[];
  const?: unknown;
};

/** "Learning_Rate" and "learningRate" are one key. */
export function plainKey(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, '');
}

function tidyNumber(text: string, path: string): unknown {
  if (/^[1-9]\d{0,2},\d{3}$/.test(text)) {
    throw new InputError(
      `${path} is "${text}", and that comma could mark thousands or decimals. Write it without one.`,
    );
  }
  return readNumber(text.replace(',', '.')) ?? text;
}

function tidySection(section: object, schema: JsonSchema, path: string): object {
  const properties: Record<string, JsonSchema> = Object.assign(
    {},
    schema.properties,
    ...(schema.oneOf ?? []).map((each) => each.properties),
  );
  const tidied = new Map<string, unknown>();
  for (const [given, value] of Object.entries(section)) {
    const key = Object.keys(properties).find((each) => plainKey(each) === plainKey(given));
    if (key && tidied.has(key)) throw new InputError(`${path}${key} is given twice, in different spellings. Keep one.`);
    if (!key) tidied.set(given, value);
    // An empty section has all its defaults, but an empty "mass:" must not pass for 0.
    else if (value !== null || !properties[key].properties) tidied.set(key, tidy(value, properties[key], path + key));
  }
  return Object.fromEntries(tidied);
}

function tidy(value: unknown, schema: JsonSchema, path: string): unknown {
  if (Array.isArray(value)) return value.map((each, index) => tidy(each, schema.items ?? {}, `${path}.${index}`));
  if (typeof value === 'object' && value !== null) {
    const section = schema.items ?? schema;
    return section.properties || section.oneOf ? tidySection(value, section, path && `${path}.`) : value;
  }
  if (typeof value !== 'string') return schema.type === 'string' && typeof value === 'number' ? String(value) : value;
  const text = value.trim();
  if (schema.type === 'number' || schema.type === 'integer') return tidyNumber(text, path);
  if (schema.type === 'boolean') return { true: true, yes: true, false: false, no: false }[text.toLowerCase()] ?? value;
  return schema.enum || schema.const || (schema.items ?? schema).oneOf ? text.toLowerCase() : value;
}

/** Returns a function that mends the letter case of keys and choices, and reads quoted numbers, as `schema` expects them. */
export function inputTidier(schema: z.ZodType): (input: object) => Record<string, unknown> {
  let described: JsonSchema | undefined;
  return (input: object): Record<string, unknown> => {
    checkNesting(input);
    described ??= z.toJSONSchema(schema, { io: 'input' }) as JsonSchema;
    return tidy(input, described, '') as Record<string, unknown>;
  };
}
