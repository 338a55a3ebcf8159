import type { Shape } from '../../main/api/types.ts';

interface Props {
  readonly label: string;
  readonly shapes: readonly Shape[];
  readonly value: Shape;
  onChoose(id: string): void;
}

/** Every shape of a run. Of the nonlinear mode, which the cursor walks along, every few points are listed. */
export function ShapeChoice({ label, shapes, value, onChoose }: Props) {
  const listed = shapes.filter(
    (shape, i) => shape.group !== 'Nonlinear mode' || shape === value || i % 5 === 0,
  );
  return (
    <select
      className="shape-choice"
      aria-label={label}
      value={value.id}
      onChange={({ target }) => onChoose(target.value)}
    >
      {[...Map.groupBy(listed, ({ group }) => group)].map(([group, members]) => (
        <optgroup key={group} label={group}>
          {members.map(({ id, label: text, frequency }) => (
            <option key={id} value={id}>
              {frequency === undefined ? text : `${text}, ${frequency.toFixed(1)} Hz`}
            </option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}
