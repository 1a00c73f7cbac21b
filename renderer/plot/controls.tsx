import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

import { SCALES, type Scale } from '../../protocol/plot';
import { IconButton } from '../controls/icon-button';

interface PickProps<Value extends string> {
  label: string;
  /** For a screen reader alone. */
  isBare?: boolean;
  value: Value;
  options: readonly (Value | [Value, string])[];
  onChange: (value: Value) => void;
}

export function Picker<Value extends string>({
  label,
  isBare,
  value,
  options,
  onChange,
}: PickProps<Value>): ReactNode {
  return (
    <label className="axis soft">
      {!isBare && label}
      <select
        className="field"
        aria-label={label}
        value={value}
        onChange={({ target }) => onChange(target.value as Value)}
      >
        {options.map((option) => {
          const [own, text] = typeof option === 'string' ? [option, option] : option;
          return (
            <option key={own} value={own}>
              {text}
            </option>
          );
        })}
      </select>
    </label>
  );
}

export function ScalePicker(props: Omit<PickProps<Scale>, 'options'>): ReactNode {
  return <Picker isBare options={SCALES} {...props} />;
}

export function Toggle({
  isOn,
  onChange,
  ...button
}: {
  icon: LucideIcon;
  label: string;
  isOn: boolean;
  onChange: (isOn: boolean) => void;
}): ReactNode {
  return <IconButton {...button} aria-pressed={isOn} onClick={() => onChange(!isOn)} />;
}
