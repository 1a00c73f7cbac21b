import { useId, useState, type ReactNode } from 'react';

interface FieldProps {
  name: string;
  label: string;
  hint?: string;
  initial?: string;
}

function Labelled({
  id,
  label,
  hint,
  children,
}: {
  id: string;
  label: string;
  hint?: string;
  children: ReactNode;
}) {
  return (
    <div className="labelled">
      <label htmlFor={id}>{label}</label>
      {children}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function TextField({
  name,
  label,
  hint,
  initial,
  placeholder,
  lines,
  isSecret,
}: FieldProps & { placeholder?: string; lines?: number; isSecret?: boolean }): ReactNode {
  const id = useId();
  const props = {
    id,
    name,
    placeholder,
    className: 'field',
    defaultValue: initial,
    'aria-describedby': hint && `${id}-hint`,
  };

  return (
    <Labelled id={id} label={label} hint={hint}>
      {lines ? (
        <textarea {...props} rows={lines} />
      ) : (
        <input
          {...props}
          type={isSecret ? 'password' : undefined}
          onFocus={(event) => event.target.select()}
        />
      )}
    </Labelled>
  );
}

export type Options = [value: string, label: string][];

const OTHER = '\0other';

interface ChoiceProps extends Omit<FieldProps, 'hint'> {
  id?: string;
  options: Options;
  /** An example of a value that is not listed. With it, the user may type one. */
  other?: string;
  onChange?: (value: string) => void;
}

export function Choice({
  id,
  name,
  label,
  options,
  initial,
  other,
  onChange,
}: ChoiceProps): ReactNode {
  const [value, setValue] = useState(initial ?? options[0]?.[0]);

  return (
    <span className="choice">
      <select
        id={id}
        name={value === OTHER ? undefined : name}
        className="field"
        aria-label={label}
        value={value}
        onChange={({ target }) => {
          setValue(target.value);
          onChange?.(target.value);
        }}
      >
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
        {other && <option value={OTHER}>Other…</option>}
      </select>
      {value === OTHER && (
        <input
          name={name}
          className="field"
          aria-label={`Other: ${label}`}
          placeholder={other}
          required
        />
      )}
    </span>
  );
}

export function ChoiceField({ hint, ...choice }: ChoiceProps & { hint?: string }): ReactNode {
  const id = useId();
  return (
    <Labelled id={id} label={choice.label} hint={hint}>
      <Choice id={id} {...choice} />
    </Labelled>
  );
}

export function CheckField({
  name,
  label,
  isOn,
}: Pick<FieldProps, 'name' | 'label'> & { isOn?: boolean }): ReactNode {
  return (
    <label className="check-field">
      <input type="checkbox" name={name} defaultChecked={isOn} />
      {label}
    </label>
  );
}
