export type Section = Record<string, unknown>;

export function isSection(value: unknown): value is Section {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Later layers win. Sections merge key by key; lists are replaced whole. */
export function overlay(base: Section, top: Section): Section {
  const merged = new Map(Object.entries(base));
  for (const [key, value] of Object.entries(top)) {
    const below = merged.get(key);
    if (value !== undefined) merged.set(key, isSection(value) && isSection(below) ? overlay(below, value) : value);
  }
  return Object.fromEntries(merged);
}
