import { z } from 'zod';
import { START_SHAPES } from '../../solver/transient/disturbance.ts';
import { integer, noted, quantity } from './fields.ts';

const value = () => z.union([z.string().min(1), z.number()], 'must be a number, with its unit.');

export const design = z.strictObject({
  allowableStress: quantity(
    'pressure',
    'MPa',
    'Allowable stress',
    'The alternating von Mises stress that the material bears, at its mean stress.',
    { above: 1e4 },
  ).optional(),
  disturbance: quantity(
    'length',
    'µm',
    'Disturbance',
    'The sensor amplitude from which the wheel must recover.',
    { below: 0.1 },
  ).optional(),
});

export const assess = z.strictObject({
  families: integer(
    1,
    20,
    'Mode families',
    'How many of the lowest. By default 3, or structure.normalModes if that is fewer.',
  ).optional(),
});

// What an axis lacks is named by the sweep, so that an unfinished one does not hold up a run.
const axis = z.strictObject({
  key: noted(z.string().min(1), 'Vary', 'Any number of the case, such as contact.limitTraction.', {
    kind: 'key',
  }).optional(),
  from: noted(value(), 'From', 'With its unit.', { kind: 'swept' }).optional(),
  to: noted(value(), 'To', 'With its unit.', { kind: 'swept' }).optional(),
  points: integer(2, 200, 'Points', 'With both ends.').default(11),
  spacing: noted(z.enum(['linear', 'log']), 'Spacing', 'Equal steps, or equal ratios.').default('linear'),
});

export const sweep = z.array(axis).min(1).max(2);

export const transient = z.strictObject({
  from: noted(
    value(),
    'Start',
    'The sensor amplitude, such as 300 µm, or a share of the stability limit, such as 90%. By default the design disturbance.',
  ).optional(),
  shape: noted(
    z.enum(START_SHAPES),
    'Shape',
    'That of the nonlinear mode at this amplitude, or of the sticking or slipping mode, each at its own frequency.',
  ).default('mode'),
  periods: integer(10, 200000, 'Most periods', 'It stops sooner, once the outcome is plain.').default(20000),
  steps: integer(32, 8192, 'Steps', 'In a period of the sticking mode; a multiple of 16.').default(128),
});
