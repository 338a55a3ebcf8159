import { type InputHTMLAttributes, useState } from 'react';

interface Props extends InputHTMLAttributes<HTMLInputElement> {
  /** The stored value, as text. */
  readonly text: string;
  /** Stores what was typed, and returns the text that this will come back as. */
  onType(typed: string): string;
}

/** Saves at every keystroke, yet shows what was typed ("1." or "2 ba") until the stored value changes otherwise. */
export function TypedInput({ text, onType, ...rest }: Props) {
  const [draft, setDraft] = useState<{ typed: string; stored: string }>();
  return (
    <input
      spellCheck={false}
      autoComplete="off"
      {...rest}
      value={draft?.stored === text ? draft.typed : text}
      onChange={({ target }) => setDraft({ typed: target.value, stored: onType(target.value) })}
      onBlur={() => setDraft(undefined)}
    />
  );
}
