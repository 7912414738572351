// What both views need to know of a model.

/** A model of the service's answers, with the flat names of a query. */
export function flatModel({ anisotropy, dimension: _dimension, ...parameters }) {
  return { ...parameters, ...anisotropy };
}

/** Pure noise has no spectrum, scale or field to explore. */
export const hasStructure = ({ type }) => type !== 'nugget';

/** Without a sill there is no covariance, and no field without edges. */
export const hasSill = ({ type }) => type !== 'power';
