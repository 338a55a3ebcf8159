export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const magnitude = (z: Complex): number => Math.hypot(z.re, z.im);

export const argument = (z: Complex): number => Math.atan2(z.im, z.re);

export const polar = (radius: number, angle: number): Complex => ({
  re: radius * Math.cos(angle),
  im: radius * Math.sin(angle),
});

export const quotient = (a: Complex, b: Complex): Complex =>
  polar(magnitude(a) / magnitude(b), argument(a) - argument(b));

export const product = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});

/** The root whose real part is not negative. */
export const squareRoot = (z: Complex): Complex => polar(Math.sqrt(magnitude(z)), argument(z) / 2);
