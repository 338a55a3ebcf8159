/** `npm run validate [NAME…]`: evidence that takes too long, or needs another program, for `npm test`. */
import { againstCalculix } from './calculix.ts';
import { cascadeConvergence, meshConvergence, reductionConvergence } from './convergence.ts';
import { measure } from './figures.ts';
import { robustness } from './robustness.ts';

await measure({
  calculix: againstCalculix,
  mesh: meshConvergence,
  reduction: reductionConvergence,
  cascade: cascadeConvergence,
  robustness,
});
