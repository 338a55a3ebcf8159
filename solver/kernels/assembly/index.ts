export { clear } from './address';
export { multiplyAdd, setWorkspace } from './product';
export { subtractProduct, subtractAdjointProduct } from './panel';
export { factorColumns, extendAdd, forwardFront, backwardFront } from './front';
export { solveDense } from './lu';
export { marchFriction } from './friction';
export { addEntries, addUpdate, eliminate, substitute, subtractBlockProduct } from './block-lu';
export { placeFaces, placeWalls } from './faces';
export * from './flow';
