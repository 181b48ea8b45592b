import type { ReactNode } from 'react';

interface Control<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
}

/** Each option is a value, or a value and its text. */
export function Choice({
  label,
  value,
  onChange,
  options,
}: Control<string> & { options: readonly (string | [string, string])[] }): ReactNode {
  return (
    <label className="control">
      <span>{label}</span>
      <select value={value} onChange={(event) => onChange(event.target.value)}>
        {options
          .map((option) => (typeof option === 'string' ? [option, option] : option))
          .map(([each, text]) => (
            <option key={each} value={each}>
              {text}
            </option>
          ))}
      </select>
    </label>
  );
}

export function Slider({
  label,
  value,
  onChange,
  min = 0,
  max,
  step = 1,
}: Control<number> & { min?: number; max: number; step?: number }): ReactNode {
  return (
    <label className="control">
      <span>{label}</span>
      <input
        type="range"
        value={value}
        min={min}
        max={max}
        step={step}
        onChange={(event) => onChange(event.target.valueAsNumber)}
      />
    </label>
  );
}

export function Toggle({ label, value, onChange }: Control<boolean>): ReactNode {
  return (
    <label className="control">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.target.checked)} />
      <span>{label}</span>
    </label>
  );
}
