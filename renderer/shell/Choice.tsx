/** A list to choose from by index; nothing if there is no choice. */
export function Choice({
  label,
  choices,
  value,
  onChange,
}: {
  label: string;
  choices: readonly string[];
  value: number;
  onChange: (index: number) => void;
}) {
  if (choices.length < 2) return null;
  return (
    <select
      className="shape-choice"
      aria-label={label}
      value={value}
      onChange={({ target }) => onChange(Number(target.value))}
    >
      {choices.map((choice, index) => (
        <option key={index} value={index}>
          {choice}
        </option>
      ))}
    </select>
  );
}
