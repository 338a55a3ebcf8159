// MATLAB's MAT-file format, level 5, which versions 5 to 7 write.

export const HEADER_BYTES = 128;
/** The types of data elements, and the classes of arrays. */
export const TYPE = { int8: 1, int32: 5, uint32: 6, double: 9, matrix: 14, compressed: 15, utf16: 17 };
export const CLASS = { struct: 2, char: 4, sparse: 5, double: 6, lastNumeric: 15 };
export const COMPLEX_FLAG = 0x800;
