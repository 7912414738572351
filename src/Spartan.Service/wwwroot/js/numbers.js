export const rounded = (value, digits) => Number(value.toPrecision(digits));

export function formatted(value, digits = 3) {
  if (!Number.isFinite(value)) return '–';
  const short = rounded(value, digits), size = Math.abs(short);
  return (size >= 1e6 || (size > 0 && size < 1e-3) ? short.toExponential().replace('+', '') : String(short)).replaceAll('-', '−');
}

/** The largest of 1, 2, 5, 10, 20, … (and their tenths) that is at most the value. */
export function roundBelow(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([5, 2].find(step => step * decade <= value) ?? 1);
}

export const evenSteps = (first, last, steps) => Array.from({ length: steps + 1 }, (_, step) => first + (last - first) * step / steps);

export const logSteps = (first, last, steps) => evenSteps(Math.log(first), Math.log(last), steps).map(log => rounded(Math.exp(log), 4));

// Math.min(...values) overflows the stack on a large table.
export const extentOf = values => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
