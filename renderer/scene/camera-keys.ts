import type { KeyboardEvent } from 'react';

type Nudge = readonly [right: number, down: number, zoom: number];

const NUDGES: Record<string, Nudge | undefined> = {
  ArrowLeft: [-0.15, 0, 1],
  ArrowRight: [0.15, 0, 1],
  ArrowUp: [0, -0.15, 1],
  ArrowDown: [0, 0.15, 1],
  '+': [0, 0, 1.25],
  '-': [0, 0, 0.8],
};

/** A key handler by which the arrows move a camera, and + and − zoom it. */
export const cameraKeys = (nudge: (...by: Nudge) => void) => (event: KeyboardEvent) => {
  const by = NUDGES[event.key];
  if (!by || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  nudge(...by);
};
