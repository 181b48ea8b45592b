import { type ReactNode, useRef } from 'react';
import { PAGE_KEY, useAddressValue } from '../address.ts';
import { count } from '../text.ts';

interface PagesProps<Item> {
  /** Tells this list's page from the others in the URL. */
  name: string;
  items: readonly Item[];
  size: number;
  /** Plural. */
  noun: string;
  children(items: Item[]): ReactNode;
}

export function pageKey(name: string): string {
  return `${PAGE_KEY}-${name}`;
}

/** A new page is read from its top. Its buttons stick to the foot of the screen meanwhile. */
export function showTop(list: HTMLElement | null): void {
  if (Number(list?.getBoundingClientRect().top) < 0) list?.scrollIntoView();
}

interface JumpProps {
  label: string;
  least: number;
  most: number;
  onJump(number: number): void;
}

export function Jump({ label, least, most, onJump }: JumpProps): ReactNode {
  return (
    <form className="control" action={(form) => onJump(Number(form.get('number')))}>
      <input name="number" type="number" min={least} max={most} required aria-label={label} placeholder={label} />
      <button type="submit">Go</button>
    </form>
  );
}

/** One page at a time of a list that is all in hand. `Paged` is for those that the server pages. */
export function Pages<Item>({ name, items, size, noun, children }: PagesProps<Item>): ReactNode {
  const [wanted, setPage] = useAddressValue(pageKey(name), '1');
  const frame = useRef<HTMLDivElement>(null);
  const last = Math.max(1, Math.ceil(items.length / size));
  const page = Math.max(1, Math.min(last, Number.parseInt(wanted, 10) || 1));
  const start = (page - 1) * size;
  const turnTo = (next: number): void => {
    setPage(String(next));
    showTop(frame.current);
  };
  const button = (label: string, to: number): ReactNode => (
    <button type="button" disabled={to === page || to < 1 || to > last} onClick={() => turnTo(to)}>
      {label}
    </button>
  );
  return (
    <div ref={frame} className="stack">
      {children(items.slice(start, start + size))}
      {last > 1 && (
        <nav className="row pager" aria-label={`Pages of ${noun}`}>
          <span className="note">
            {count(start + 1)}–{count(Math.min(items.length, start + size))} of {count(items.length)} {noun}
          </span>
          {last > 5 && <Jump label={`Page of ${last}`} least={1} most={last} onJump={turnTo} />}
          {last > 2 && button('First', 1)}
          {button('Previous', page - 1)}
          {button('Next', page + 1)}
          {last > 2 && button('Last', last)}
        </nav>
      )}
    </div>
  );
}
