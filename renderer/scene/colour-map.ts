import { interpolateViridis } from 'd3-scale-chromatic';

/** Viridis for a level from 0 to 1, without its darkest end, which would hide the shading and sink into a dark page. */
export const levelColour = (level: number): string => interpolateViridis(0.17 + 0.83 * level);
