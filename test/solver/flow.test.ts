import { describe, expect, test } from 'vitest';
import { isNearResonance, plateCoefficients, resonantPhaseAngles } from '../../solver/flow/cascade-theory.ts';
import { inletState, isentropicMach } from '../../solver/flow/inlet-state.ts';
import { matrixModel } from '../../solver/flow/matrix-model.ts';
import { expectArrayClose, expectRelative, matrixOf } from '../support/numbers.ts';

describe('flat-plate cascade theory', () => {
  test("gives Theodorsen's plunge force when the plates are far apart", () => {
    const cascade = { mach: 0.001, pitchToChord: 60, stagger: 0, reducedFrequency: 1, phaseAngle: Math.PI };
    // C = 0.5979 − 0.1507i at ωb/U = 0.5, and F = πk²/4 − iπk·C.
    const { re, im } = plateCoefficients(cascade, 0.5);
    expectArrayClose([re[0], im[0]], [Math.PI * (0.25 - 0.1507), -Math.PI * 0.5979], 1e-3);
  });

  test.each([0.001, 0.6])('gives the steady lift of an unstaggered cascade at Mach %f', (mach) => {
    // With the inlet angle fixed, the lift slope is s·(1 − e^{−πc/βs}).
    const cascade = { mach, pitchToChord: 0.8, stagger: 0, reducedFrequency: 1e-6, phaseAngle: 0 };
    const slope = 0.8 * (1 - Math.exp(-Math.PI / (0.8 * Math.sqrt(1 - mach ** 2))));
    expectRelative(plateCoefficients(cascade, 0.5).re[2], -slope, 1e-4);
  });

  test('is the same in a mirror', () => {
    const cascade = { mach: 0.8, pitchToChord: 1.1, stagger: 0.7, reducedFrequency: 0.6, phaseAngle: 0.5 };
    expectArrayClose(
      plateCoefficients({ ...cascade, stagger: -0.7, phaseAngle: -0.5 }, 0.3),
      plateCoefficients(cascade, 0.3),
      1e-6,
    );
  });

  test('stays finite and continuous at an acoustic resonance, and knows it', () => {
    const cascade = { mach: 0.7, pitchToChord: 1, stagger: 0.8, reducedFrequency: 1, phaseAngle: 0 };
    for (const phaseAngle of resonantPhaseAngles(cascade)) {
      const beside = plateCoefficients({ ...cascade, phaseAngle: phaseAngle + 1e-9 }, 0.5);
      expectArrayClose(plateCoefficients({ ...cascade, phaseAngle }, 0.5), beside, 1e-3);
      expect(isNearResonance({ ...cascade, phaseAngle: phaseAngle - 2 * Math.PI })).toBe(true);
    }
    expect(isNearResonance(cascade)).toBe(false);
  });
});

test('the inlet state follows the isentropic tables', () => {
  const air = { heatCapacityRatio: 1.4, gasConstant: 287 };
  const { density, speed } = inletState(air, 1e5, 300, 0.8);
  expectRelative(density, (0.73999 * 1e5) / (287 * 300), 1e-5);
  expectRelative(speed, 0.8 * Math.sqrt(1.4 * 287 * 300 * 0.88652), 1e-5);
  expectRelative(isentropicMach(air, 0.65602), 0.8, 1e-5);
});

describe('imported matrices', () => {
  const table = [
    [300, 9],
    [100, 1],
    [200, 3],
  ].map(([omega, value]) => ({ omega, matrix: matrixOf([[[value, -value]]]) }));
  const model = matrixModel(table);

  test.each([
    [100, 1],
    [150, 2],
    [250, 6],
    [90, 0.8],
    [310, 9.6],
  ])('are piecewise linear, and at %i rad/s give %f', async (omega, value) => {
    expectArrayClose(await model.influence(omega), matrixOf([[[value, -value]]]), 1e-14);
  });

  test('warn when they are extended, and refuse to go far', async () => {
    expect(model.doubts([99, 300])).toEqual([]);
    expect(model.doubts([150, 320])[0]).toContain('extended linearly');
    await expect(model.influence(400)).rejects.toThrow(/Add a matrix/);
  });

  test('hold a single matrix at every frequency', async () => {
    expect((await matrixModel([table[0]]).influence(20)).re[0]).toBe(9);
  });
});
