import { inputErrorAt } from '../errors.ts';

function encodingOf(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** A text file as people save it: UTF-8, UTF-16 or Windows-1252, with any line ends. Any bytes give some text. */
export function looseText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  // A DOS end-of-file mark may close the text.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r\n?/g, '\n');
}

/** The same, but a file that is no text is refused. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const text = looseText(bytes);
  if (text.includes('\0')) throw inputErrorAt({ file }, 'this is not a text file. Save it as plain text.');
  return text;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** A finite decimal number, with Fortran's D exponent allowed; nothing for any other text. */
export function parseDecimal(text: string): number | undefined {
  if (!DECIMAL.test(text)) return undefined;
  const value = Number(text) || Number(text.replace(/d/i, 'e'));
  return Number.isFinite(value) ? value : undefined;
}

/** The same, also with an exponent that has only its sign, as in 1.5-3. */
export const parseFortran = (text: string): number | undefined =>
  parseDecimal(text) ?? parseDecimal(text.replace(/(?<=[\d.])(?=[+-]\d+$)/, 'e'));

/** A user's text, shortened and quoted for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
