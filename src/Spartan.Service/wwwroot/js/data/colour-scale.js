// Colours for values. They are read from the legend's own gradient, so that the two cannot differ.
import { showLegend } from '../cards.js';

const LEVELS = 256;

// A map whose values differ by less than this share of their size is flat, and rounding must not be drawn as a pattern.
const FLAT = 1e-12;

function paletteOf(legend) {
  const stops = getComputedStyle(legend).getPropertyValue('--colours').match(/\w\w/g).map(hex => parseInt(hex, 16));
  const steps = stops.length / 3 - 1, bytes = new Uint8ClampedArray(4 * LEVELS).fill(255);
  for (let level = 0; level < LEVELS; level++) {
    const place = level / (LEVELS - 1) * steps, stop = Math.min(steps - 1, Math.floor(place)), share = place - stop;
    for (const channel of [0, 1, 2]) {
      bytes[4 * level + channel] = (1 - share) * stops[3 * stop + channel] + share * stops[3 * stop + 3 + channel];
    }
  }
  return new Uint32Array(bytes.buffer);
}

/** Shows a scale in the card's legend, and gives the function from values to pixels. Values beyond the ends take the ends' colours. */
export function showColourScale(card, { colours, ends: [min, max], isLogarithmic }) {
  const legend = card.querySelector('.legend'), isFlat = max - min <= FLAT * Math.abs(max);
  legend.className = `legend ${colours}`;
  showLegend(card, [min, isFlat ? min : max], isLogarithmic ? Math.sqrt(min) * Math.sqrt(max) : undefined);
  const palette = paletteOf(legend), measure = isLogarithmic ? Math.log : Number, start = measure(min), width = measure(max) - start;
  const shareOf = value => (isFlat ? 0.5 : Math.min(1, Math.max(0, (measure(value) - start) / width)));
  return values => new Uint32Array(values.length).map((_, cell) =>
    (Number.isNaN(values[cell]) ? 0 : palette[Math.round(shareOf(values[cell]) * (LEVELS - 1))]));
}
