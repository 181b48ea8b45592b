const SHOWN_KINDS = 8;

const isObject = (value) => typeof value === 'object' && value !== null;
const pathTo = (path, parent, key) => (Array.isArray(parent) ? `${path}[${key}]` : path ? `${path}.${key}` : key);

/** A path without its indexes, such as `states[].energy`. */
const kindOf = (path) => path.replace(/\[\d+\]/g, '[]');

function kindsIn(value, path = '', kinds = new Set()) {
  kinds.add(kindOf(path));
  if (isObject(value)) for (const key of Object.keys(value)) kindsIn(value[key], pathTo(path, value, key), kinds);
  return kinds;
}

/**
 * Where two records disagree. JSON may grow, so a key that `before` has nowhere is only listed in `newKeys`. One that
 * it has on other items of the same list is a difference.
 */
export function compareRecords(before, after) {
  const [known, differences, newKeys] = [kindsIn(before), [], new Set()];
  const walk = (old, now, path) => {
    if (Array.isArray(old) && Array.isArray(now)) {
      walk(old.length, now.length, `${path}.length`);
      for (let at = 0; at < Math.min(old.length, now.length); at++) walk(old[at], now[at], pathTo(path, old, at));
    } else if (isObject(old) && isObject(now) && Array.isArray(old) === Array.isArray(now)) {
      for (const key of Object.keys({ ...old, ...now })) {
        const inner = pathTo(path, old, key);
        if (known.has(kindOf(inner))) walk(old[key], now[key], inner);
        else newKeys.add(kindOf(inner));
      }
    } else if (old !== now) differences.push({ path, old, now });
  };
  walk(before, after, '');
  return { differences, newKeys: [...newKeys] };
}

function brief(value) {
  const text = JSON.stringify(value) ?? 'absent';
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}

function sizeOf(differences) {
  const numeric = differences.filter(({ old, now }) => typeof old === 'number' && typeof now === 'number');
  if (numeric.length === 0) return '';
  const largest = (measure) => numeric.reduce((most, each) => Math.max(most, measure(each)), 0).toExponential(1);
  const gap = ({ old, now }) => Math.abs(now - old);
  const share = (each) => gap(each) / Math.max(Math.abs(each.old), Math.abs(each.now));
  return `; by up to ${largest(gap)}, relative ${largest(share)}`;
}

/** Ids, names, verdicts and counts matter more than last digits. */
function isDiscrete({ path, old, now }) {
  const isFraction = (value) => typeof value === 'number' && !Number.isInteger(value);
  return !path.endsWith('sha256') && !isFraction(old) && !isFraction(now);
}

/** A line for each kind of path, with its first difference. Discrete kinds come first. */
export function describeDifferences(differences, showsAll) {
  const kinds = new Map();
  for (const each of differences) {
    const kind = kindOf(each.path);
    if (!kinds.has(kind)) kinds.set(kind, []);
    kinds.get(kind).push(each);
  }
  const lines = [...kinds.values()]
    .sort((first, second) => second.some(isDiscrete) - first.some(isDiscrete))
    .map((all) => `${all[0].path}: ${brief(all[0].old)} → ${brief(all[0].now)} (${all.length} in all${sizeOf(all)})`);
  if (showsAll || lines.length <= SHOWN_KINDS) return lines;
  return [...lines.slice(0, SHOWN_KINDS), `and ${lines.length - SHOWN_KINDS} more kinds, which --verbose shows`];
}
