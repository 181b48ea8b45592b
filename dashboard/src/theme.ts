import { useSyncExternalStore } from 'react';

type Theme = 'light' | 'dark';

const STORAGE_KEY = 'ritzscape-theme';
const system = matchMedia('(prefers-color-scheme: dark)');
const listeners = new Set<() => void>();

function current(): Theme {
  return document.documentElement.dataset.theme as Theme;
}

function apply(): void {
  document.documentElement.dataset.theme = localStorage.getItem(STORAGE_KEY) ?? (system.matches ? 'dark' : 'light');
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

system.addEventListener('change', apply);
apply();

export function toggleTheme(): void {
  localStorage.setItem(STORAGE_KEY, current() === 'dark' ? 'light' : 'dark');
  apply();
}

export function useTheme(): Theme {
  return useSyncExternalStore(subscribe, current);
}

/** For canvases, which cannot read CSS variables. */
export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
