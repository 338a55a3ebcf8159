import { useMemo, useState } from 'react';
import type { CaseView, MeshPreview } from '../../main/api/types.ts';
import { valueAt } from '../state/document.ts';
import { casePath, useApp, useJob } from '../state/store.ts';
import { useRemote } from '../state/use-remote.ts';
import { Fields } from './Fields.tsx';
import { FormContext } from './form-context.ts';
import { MeshPanel } from './MeshPanel.tsx';

/** What is changed most comes first; a deck must be set up before anything else. */
const ORDER = {
  generator: ['contact', 'wave', 'flow', 'structure', 'design', 'solver', 'description'],
  deck: ['structure', 'contact', 'wave', 'flow', 'design', 'solver', 'description'],
  matrices: ['structure', 'contact', 'flow', 'wave', 'design', 'solver', 'description'],
  section: ['section', 'motion', 'flow', 'description'],
};

export function SetupView({ item }: { item: CaseView }) {
  const schema = useApp((state) => state.session?.form);
  const failures = useJob(item.id)?.problems;
  const [isPicking, setPicking] = useState(false);
  const hasMesh = item.kind === 'generator' || item.kind === 'deck';
  const shaping = JSON.stringify(
    ['generator', 'deck', 'axis'].map((key) => valueAt(item.document, ['structure', key])),
  );
  const preview = useRemote<MeshPreview>(hasMesh ? `${casePath(item.id)}/mesh` : undefined, shaping);

  const form = useMemo(() => {
    const path = ['structure', 'cyclicFaces'];
    const lacksFaces = preview.data?.hasSymmetry === false && valueAt(item.document, path) === undefined;
    const others =
      failures ?? (lacksFaces ? [{ path, message: 'must be chosen, since the deck names none.' }] : []);
    return { item, problems: [...item.problems, ...others], mesh: preview.data, isPicking, setPicking };
  }, [item, failures, preview.data, isPicking]);
  // A fault in a study's settings holds up a run too, so it must be in sight.
  const keys = new Set([...ORDER[item.kind], ...form.problems.map(({ path }) => path[0])]);
  const fields = [...keys].flatMap((key) => schema?.filter((field) => field.key === key) ?? []);
  const { description } = item.document;
  return (
    <FormContext value={form}>
      <div className={`setup${hasMesh ? '' : ' wide'}`}>
        <div className="card form">
          {typeof description === 'string' && <p className="description">{description}</p>}
          <Fields fields={fields} parent={[]} />
        </div>
        {hasMesh && <MeshPanel error={preview.error} />}
      </div>
    </FormContext>
  );
}
