import { useId } from 'react';
import { type ClusterChoices, useCluster } from '../state/cluster.ts';

const TEXTS = [
  ['partition', 'Partition', "The cluster's default"],
  ['account', 'Account', 'Your default'],
  ['time', 'Time limit', 'hours:minutes:seconds'],
  ['memory', 'Memory', 'Such as 16G'],
  ['cpus', 'Cores', '1'],
] as const;

const choose = (change: Partial<ClusterChoices>) => useCluster.setState(change);

/** Where jobs run. It belongs to this machine and not to the case, so a case from someone else sends nothing out. */
export function ClusterChoice() {
  const [choices, id] = [useCluster(), useId()];
  return (
    <div className="group depth-1">
      <label className="check">
        <input
          type="checkbox"
          checked={choices.isUsed}
          onChange={({ target }) => choose({ isUsed: target.checked })}
        />{' '}
        Send points and flow solutions to Slurm
      </label>
      {choices.isUsed && (
        <>
          {TEXTS.map(([key, label, placeholder]) => (
            <div key={key} className="field">
              <label htmlFor={id + key}>{label}</label>
              <div className="control">
                <input
                  id={id + key}
                  value={choices[key]}
                  placeholder={placeholder}
                  spellCheck={false}
                  onChange={({ target }) => choose({ [key]: target.value })}
                />
              </div>
            </div>
          ))}
          <label className="check">
            <input
              type="checkbox"
              checked={choices.resend}
              onChange={({ target }) => choose({ resend: target.checked })}
            />{' '}
            Send failed tasks again
          </label>
          <p className="help">
            The limits hold for each task. You can close BladeCycle meanwhile; start the same study again to
            collect it.
          </p>
        </>
      )}
    </div>
  );
}
