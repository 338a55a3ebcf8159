import type { FormField } from '../../main/api/types.ts';
import { SWEPT_GROUPS } from '../../main/api/wire.ts';
import { valueAt } from '../state/document.ts';
import { useApp } from '../state/store.ts';
import { type InputProps, useForm } from './form-context.ts';
import { QuantityInput } from './QuantityInput.tsx';

const PLAIN_NUMBER = [{ name: '', factor: 1, offset: 0 }];

/** The numbers of the case that a sweep can vary, with the group of each. */
function useSweptFields(): { key: string; group: string; field: FormField }[] {
  const { hiddenKeys, document } = useForm().item;
  const under = (
    fields: readonly FormField[],
    parent: string[],
    group: string,
  ): ReturnType<typeof useSweptFields> =>
    fields.flatMap((field) => {
      const path = [...parent, field.key];
      const [rows, own] = [valueAt(document, path), field.fields ?? []];
      if (hiddenKeys.includes(path.join('.')) || !SWEPT_GROUPS.includes(path[0])) return [];
      if (field.kind === 'group') return under(own, path, field.label);
      if (field.kind === 'list')
        return Array.isArray(rows)
          ? rows.flatMap((_, i) => under(own, [...path, String(i)], `${field.label}, ${i + 1}`))
          : [];
      return ['quantity', 'integer', 'wave'].includes(field.kind)
        ? [{ key: path.join('.'), group, field }]
        : [];
    });
  return under(useApp((state) => state.session?.form) ?? [], [], '').toSorted(
    (a, b) => SWEPT_GROUPS.indexOf(a.key.split('.')[0]) - SWEPT_GROUPS.indexOf(b.key.split('.')[0]),
  );
}

export function KeyInput({ id, value = '', set }: InputProps) {
  const fields = useSweptFields();
  return (
    <select id={id} value={String(value)} onChange={({ target }) => set(target.value || undefined)}>
      {!fields.some(({ key }) => key === value) && (
        <option value={String(value)}>{String(value) || 'Choose…'}</option>
      )}
      {Array.from(
        Map.groupBy(fields, ({ group }) => group),
        ([group, own]) => (
          <optgroup key={group} label={group}>
            {own.map(({ key, field }) => (
              <option key={key} value={key}>
                {field.label}
              </option>
            ))}
          </optgroup>
        ),
      )}
    </select>
  );
}

/** An end of a sweep, in the units of the value that is varied. */
export function SweptInput(props: InputProps) {
  const chosen = valueAt(useForm().item.document, [...props.path.slice(0, -1), 'key']);
  const { units = PLAIN_NUMBER, usualUnit } = useSweptFields().find(({ key }) => key === chosen)?.field ?? {};
  return <QuantityInput key={String(chosen)} {...props} field={{ ...props.field, units, usualUnit }} />;
}
