import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import type { JobRequest } from '../../main/api/types.ts';

const AT_FIRST = { isUsed: false, resend: false, partition: '', account: '', time: '', memory: '', cpus: '' };

export type ClusterChoices = typeof AT_FIRST;

export const useCluster = create<ClusterChoices>()(persist(() => AT_FIRST, { name: 'bladecycle-cluster' }));

export function clusterRequest(): JobRequest['cluster'] {
  const { isUsed, resend, cpus, ...texts } = useCluster.getState();
  const given = Object.entries(texts).flatMap(([key, text]) => (text.trim() ? [[key, text.trim()]] : []));
  return isUsed
    ? { ...Object.fromEntries(given), resend, cpus: cpus.trim() ? Number(cpus) : undefined }
    : undefined;
}
