import { inputErrorAt } from '../errors.ts';
import type { Point } from '../linalg/plane.ts';
import { parseDecimal, quoted } from './text.ts';

const FEWEST_POINTS = 8;
const MOST_POINTS = 5000;

/** A line's numbers. Commas part them, unless semicolons or spaces do. */
function numbersOf(line: string): (number | undefined)[] {
  const text = line.normalize('NFKC').replaceAll('"', '').replaceAll('−', '-').trim();
  const split = (separator: RegExp) => text.split(separator).filter(Boolean);
  const spaced = split(/[;\s]+/);
  const hasDecimalCommas = spaced.length > 1 && spaced.every((field) => /^[^,.]+(,[^,.]+)?$/.test(field));
  return hasDecimalCommas
    ? spaced.map((field) => parseDecimal(field.replace(',', '.')))
    : split(/[,;\s]+/).map(parseDecimal);
}

/** Tells a damaged first point from a title, which may hold whole numbers, as "NACA 0012" does. */
function isBrokenPoint(line: string, numbers: readonly (number | undefined)[]): boolean {
  const count = numbers.filter((number) => number !== undefined).length;
  return count > 0 && /\d[.,]\d/.test(line) && numbers.length <= count + 2;
}

/**
 * A blade's outline from lines of x and y, with x along the chord: once round in either direction
 * (Selig), or each side from the leading edge after a line of their counts (Lednicer). It is returned in chords.
 */
export function readProfile(text: string, file: string): Point[] {
  let points: Point[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    const numbers = numbersOf(line.replace(/[#!%].*/, ''));
    const [x, y, ...more] = numbers;
    if (x !== undefined && y !== undefined && more.every((z) => z === 0)) points.push([x, y]);
    else if (numbers.length > 0 && (points.length > 0 || isBrokenPoint(line, numbers)))
      throw inputErrorAt(
        { file, line: index + 1 },
        `${quoted(line.trim())} is not a point. Give its x and y alone, or begin a remark with #.`,
      );
  }
  const [first = 0, second = 0] = points[0] ?? [];
  if (Number.isInteger(first) && first > 1 && first + second === points.length - 1)
    points = [...points.slice(1, first + 1).toReversed(), ...points.slice(first + 1)];
  if (points.length < FEWEST_POINTS || points.length > MOST_POINTS)
    throw inputErrorAt(
      { file },
      `this has ${points.length} points. Give from ${FEWEST_POINTS} to ${MOST_POINTS}, as x and y on each line.`,
    );

  const [[front, back], [bottom, top]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((end) => end(...points.map((point) => point[axis]))),
  );
  if (top - bottom >= back - front)
    throw inputErrorAt(
      { file },
      'this outline is no longer than it is high. Give x along the chord first, then y.',
    );
  const [start, end] = [points[0], points[points.length - 1]];
  if (Math.abs(end[0] - start[0]) > 0.25 * (back - front))
    throw inputErrorAt(
      { file },
      'this outline does not close. List its points once round the blade, both sides.',
    );
  const isInChords = Math.abs(front) < 0.02 && Math.abs(back - 1) < 0.02;
  return isInChords ? points : points.map(([x, y]) => [(x - front) / (back - front), y / (back - front)]);
}
