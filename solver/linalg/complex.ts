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
