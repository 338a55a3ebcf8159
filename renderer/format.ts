import { format } from 'd3-format';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** A number to at most `digits` significant digits, with a power of ten where plain figures would be long. */
export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e6)) return format(`.${digits}~r`)(value);
  const [mantissa, exponent] = format(`.${digits - 1}~e`)(value).split('e');
  const power = exponent
    .replace('+', '')
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `${mantissa === '1' ? '' : `${mantissa}×`}10${power}`;
}

export const formatPercent = (ratio: number): string => `${format('.4f')(100 * ratio)} %`;

export const formatHertz = (frequency: number): string => `${frequency.toFixed(2)} Hz`;

export const signed = (whole: number): string => String(whole).replace('-', '−');
