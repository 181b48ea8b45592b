// Keeps the reader's scroll and focus for each step of the history. Pages fill in late, so the browser's own memory falls short.

const FOCUSABLE = 'main :is(a[href], button, select, input, [tabindex="0"])';
const SETTLING_MS = 10_000;
const OWN_MOVES = ['wheel', 'touchstart', 'keydown', 'pointerdown'];

interface Place {
  top: number;
  /** What the focused element is called, and its rank among those that are called so. */
  focus?: [name: string, rank: number];
}

let stopSettling: (() => void) | undefined;
let [step, path] = ['', location.pathname];

function nameOf(element: Element): string {
  const { tagName, textContent } = element;
  return `${tagName} ${element.getAttribute('href') ?? element.getAttribute('aria-label') ?? element.closest('label')?.firstChild?.textContent ?? textContent}`;
}

function calledSo(name: string): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>(FOCUSABLE)].filter((each) => nameOf(each) === name);
}

function remember(): void {
  if (stopSettling) return;
  const focused = document.activeElement as HTMLElement | null;
  const focus = focused?.matches(FOCUSABLE) ? [nameOf(focused), calledSo(nameOf(focused)).indexOf(focused)] : undefined;
  sessionStorage.setItem(step, JSON.stringify({ top: scrollY, focus }));
}

/** Applies `move` as the page fills in, until the reader moves. */
function settle(move: () => void): void {
  const changes = new MutationObserver(move);
  const sizes = new ResizeObserver(move);
  const stop = (): void => {
    for (const observer of [changes, sizes]) observer.disconnect();
    for (const kind of OWN_MOVES) removeEventListener(kind, stop, true);
    clearTimeout(timer);
    stopSettling = undefined;
  };
  const timer = setTimeout(stop, SETTLING_MS);
  changes.observe(document.body, { childList: true, subtree: true });
  sizes.observe(document.body);
  for (const kind of OWN_MOVES) addEventListener(kind, stop, true);
  stopSettling = stop;
}

function arrive(): void {
  stopSettling?.();
  const [isNewPage, isKnown] = [path !== location.pathname, history.state?.step !== undefined];
  path = location.pathname;
  step = history.state?.step ?? `place-${Math.random()}`;
  if (!isKnown) history.replaceState({ step }, '');
  const { top, focus }: Partial<Place> = JSON.parse(sessionStorage.getItem(step) ?? '{}');
  if (isNewPage) document.querySelector('main')?.focus({ preventScroll: true });
  if (top !== undefined)
    settle(() => {
      scrollTo(0, top);
      if (focus) calledSo(focus[0])[focus[1]]?.focus({ preventScroll: true });
    });
  else if (location.hash) settle(() => document.getElementById(location.hash.slice(1))?.scrollIntoView());
  else if (isNewPage) scrollTo(0, 0);
}

export function keepPlaces(): void {
  history.scrollRestoration = 'manual';
  // The router announces each step that it adds.
  for (const kind of ['popstate', 'pushState']) addEventListener(kind, arrive);
  for (const kind of ['scroll', 'focusin', 'click', 'pagehide'])
    addEventListener(kind, remember, { capture: true, passive: true });
  arrive();
}
