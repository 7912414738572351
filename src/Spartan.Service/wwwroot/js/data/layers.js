// What the map can show. `query` gives a layer's fields as tiles take them, `colours` is a class of the legend, and `ends` fixes the
// colour scale. A layer `inDataUnits` gets logarithmic colours with the log scale.
import { withFields } from '../api.js';

export const LAYERS = {
  estimate: {
    label: 'Estimate', route: 'kriging', colours: 'viridis', inDataUnits: true,
    query: () => ({ layer: 'estimate' }),
    fileName: () => 'estimate',
    subject: name => `The kriged estimate of ${name}`,
  },
  sd: {
    label: 'Std. deviation', route: 'kriging', colours: 'magma',
    query: () => ({ layer: 'sd' }),
    fileName: () => 'sd',
    subject: name => `The standard deviation of ${name} about its estimate`,
  },
  above: {
    label: 'Probability', route: 'kriging', colours: 'magma', ends: [0, 1],
    query: ({ threshold }) => ({ layer: `above:${threshold}` }),
    fileName: ({ threshold }) => `above-${threshold}`,
    subject: (name, { threshold }) => `The probability that ${name} is above ${threshold}`,
  },
  field: {
    label: 'Simulation', route: 'fields', colours: 'viridis', inDataUnits: true,
    query: ({ seed }) => ({ seed }),
    fileName: ({ seed }) => `field-${seed}`,
    // Waves are one field over all of space, so every window at every zoom shows the same one.
    options: { method: 'waves' },
    subject: name => `One field of ${name} that honours the data`,
  },
};

/** The request for a layer, before it has a grid or a format. */
export const layerRequest = (layer, table, settings) =>
  withFields({ route: layer.route, ...table }, { ...layer.query(settings), ...layer.options });
