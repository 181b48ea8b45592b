// The plain data in a pickle, as numpy.savez stores a dictionary. Nothing in it is run: a call stays a list of its parts.
import { damaged } from './bytes/limits.ts';
import { decodeNumbers, isNumberType, type NumberType, numberAt, widthOf } from './bytes/numbers.ts';
import { MAX_NOTE_VALUES } from './notes.ts';
import { Cursor } from './vtk/cursor.ts';

class Call {
  args: unknown;
  state: unknown;

  constructor(args: unknown) {
    this.args = args;
  }
}

/** Opcodes that are followed by a number, and those that are followed by a length and so many bytes. */
const NUMBERS: Record<string, NumberType> = { K: 'u1', M: 'u2', J: 'i4', G: 'f8' };
const TEXTS: Record<string, NumberType> = { '\x8c': 'u1', X: 'u4' };
const BYTES: Record<string, NumberType> = { C: 'u1', B: 'u4', '\x8a': 'u1' };
const MEMO_KEYS: Record<string, NumberType> = { q: 'u1', r: 'u4', h: 'u1', j: 'u4' };
/** Pickles share their parts, so a small one may unfold without end. */
const MAX_PARTS = 10_000;
const MAX_DEPTH = 8;

/** Protocols 3 and 4, as far as NumPy uses them. */
function unpickle(bytes: Buffer): unknown {
  const cursor = new Cursor(bytes);
  const [stack, memo, marks]: [unknown[], Map<number, unknown>, number[]] = [[], new Map(), []];
  const number = (type: NumberType): number => numberAt(cursor.take(widthOf(type)), 0, type, type !== 'f8');
  const marked = (): unknown[] => stack.splice(marks.pop() ?? 0);
  const add = (items: unknown[]): void => {
    const top = stack.at(-1);
    if (Array.isArray(top)) for (const item of items) top.push(item);
    if (top instanceof Map) for (let at = 0; at < items.length; at += 2) top.set(items[at], items[at + 1]);
  };
  for (;;) {
    const code = cursor.take(1).toString('latin1');
    if (code === '.') return stack.pop();
    if (NUMBERS[code]) stack.push(number(NUMBERS[code]));
    else if (TEXTS[code]) stack.push(String(cursor.take(number(TEXTS[code]))));
    else if (BYTES[code]) stack.push(cursor.take(number(BYTES[code])));
    else if ('qr'.includes(code)) memo.set(number(MEMO_KEYS[code]), stack.at(-1));
    else if ('hj'.includes(code)) stack.push(memo.get(number(MEMO_KEYS[code])));
    else if (code === '\x94') memo.set(memo.size, stack.at(-1));
    else if (code === '\x80' || code === '\x95') cursor.take(code === '\x80' ? 1 : 8);
    else if (code === '(') marks.push(stack.length);
    else if (code === '}') stack.push(new Map());
    else if ('])'.includes(code)) stack.push([]);
    else if ('N\x88\x89'.includes(code)) stack.push(code === 'N' ? null : code === '\x88');
    else if ('\x85\x86\x87'.includes(code)) stack.push(stack.splice(0x84 - code.charCodeAt(0)));
    else if (code === 't') stack.push(marked());
    else if ('eu'.includes(code)) add(marked());
    else if ('as'.includes(code)) add(stack.splice(code === 'a' ? -1 : -2));
    else if (code === 'c') stack.push([cursor.line(), cursor.line()]);
    else if (code === '\x93') stack.push(stack.splice(-2));
    else if ('R\x81'.includes(code)) stack.push(new Call(stack.splice(-2)[1]));
    else if (code === 'b') {
      const [state, call] = [stack.pop(), stack.at(-1)];
      if (call instanceof Call) call.state = state;
    } else throw damaged('a pickle holds more than plain data');
  }
}

const partsOf = (list: unknown): unknown[] => (Array.isArray(list) ? list : []);

function numbersOf(dtype: unknown, data: unknown): number[] | undefined {
  if (!(dtype instanceof Call && Buffer.isBuffer(data))) return undefined;
  const [name] = partsOf(dtype.args);
  const type = name === 'b1' ? 'u1' : typeof name === 'string' ? name : '';
  if (!isNumberType(type) || data.length > MAX_NOTE_VALUES * widthOf(type)) return undefined;
  return [...decodeNumbers(data, type, Math.floor(data.length / widthOf(type)), partsOf(dtype.state)[1] !== '>')];
}

/** As JSON would have it, with NumPy's scalars and small arrays as numbers, and null for all else. */
export function pickledData(bytes: Buffer): unknown {
  let parts = 0;
  const plain = (value: unknown, depth: number): unknown => {
    if (++parts > MAX_PARTS || depth > MAX_DEPTH || Buffer.isBuffer(value)) return null;
    if (Array.isArray(value))
      return value.length > MAX_NOTE_VALUES ? null : value.map((item) => plain(item, depth + 1));
    if (value instanceof Map) {
      const named = [...value].filter(([key]) => typeof key === 'string');
      return Object.fromEntries(named.map(([key, item]) => [key, plain(item, depth + 1)]));
    }
    if (!(value instanceof Call)) return value ?? null;
    const [[type, scalar], [, , dtype, , data]] = [partsOf(value.args), partsOf(value.state)];
    // An array of objects lists them, and any other object keeps its attributes in its state.
    if (Array.isArray(data)) return plain(data.length === 1 ? data[0] : data, depth + 1);
    if (value.state instanceof Map) return plain(value.state, depth + 1);
    return numbersOf(type, scalar)?.[0] ?? numbersOf(dtype, data) ?? null;
  };
  return plain(unpickle(bytes), 0);
}
