export const MESH_LEVEL_NAMES = ['coarse', 'medium', 'fine'] as const;

/** What each level multiplies every edge length by. */
export const MESH_LEVELS: Record<(typeof MESH_LEVEL_NAMES)[number], number> = {
  coarse: 1.5,
  medium: 1,
  fine: 2 / 3,
};
