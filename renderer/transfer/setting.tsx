/** Fields whose value is detected until the user gives one. */
import { useEffect, useId, useState, type ReactNode } from 'react';

import type { Options } from '../dialogs/fields';

const TYPING_MS = 300;

interface Props {
  label: string;
  value: string | undefined;
  onChange: (value: string | undefined) => void;
}

/** An empty value is the first option, where there is one for it. */
export function Select({
  label,
  value = '',
  options,
  onChange,
  id,
}: Props & { options: Options; id?: string }): ReactNode {
  const all: Options = options.some(([option]) => option === value)
    ? options
    : [...options, [value, value]];
  return (
    <select
      id={id}
      className="field"
      aria-label={label}
      value={value}
      onChange={({ target }) => onChange(target.value || undefined)}
    >
      {all.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** It tells of a change after a pause in the typing, and when it is left. */
export function Entry({
  label,
  value = '',
  onChange,
  placeholder,
  id,
  pattern,
  suggestions,
}: Props & {
  placeholder?: string | undefined;
  id?: string;
  pattern?: string;
  suggestions?: string[];
}): ReactNode {
  const [text, setText] = useState(value);
  const [told, setTold] = useState(value);
  const list = useId();

  function tell(): void {
    if (text === told || (pattern && text && !new RegExp(`^(${pattern})$`).test(text))) return;
    setTold(text);
    onChange(text || undefined);
  }
  useEffect(() => {
    const timer = setTimeout(tell, TYPING_MS);
    return () => clearTimeout(timer);
  });

  return (
    <>
      <input
        id={id}
        className="field"
        aria-label={label}
        list={suggestions && list}
        value={text}
        placeholder={placeholder}
        pattern={pattern}
        onChange={({ target }) => setText(target.value)}
        onBlur={tell}
        onKeyDown={({ key }) => key === 'Enter' && tell()}
      />
      {suggestions && (
        <datalist id={list}>
          {suggestions.map((one) => (
            <option key={one} value={one} />
          ))}
        </datalist>
      )}
    </>
  );
}

export function Setting(
  props: Parameters<typeof Select>[0] | Parameters<typeof Entry>[0],
): ReactNode {
  const id = useId();
  return (
    <div className="labelled">
      <label htmlFor={id}>{props.label}</label>
      {'options' in props ? <Select id={id} {...props} /> : <Entry id={id} {...props} />}
    </div>
  );
}

export function Check({
  label,
  isOn = false,
  onChange,
  isBare,
}: {
  label: string;
  isOn: boolean | undefined;
  onChange: (isOn: boolean) => void;
  isBare?: boolean;
}): ReactNode {
  const box = (
    <input
      type="checkbox"
      aria-label={label}
      checked={isOn}
      onChange={({ target }) => onChange(target.checked)}
    />
  );
  return (
    <label className="check-field">
      {box}
      {!isBare && label}
    </label>
  );
}
