export { clear } from './address';
export { multiplyAdd, setWorkspace } from './product';
export { subtractProduct, subtractAdjointProduct } from './panel';
export { factorColumns, extendAdd, forwardFront, backwardFront } from './front';
export { solveDense } from './lu';
export { marchFriction } from './friction';
