export const rounded = (value, digits) => Number(value.toPrecision(digits));

export function formatted(value, digits = 3) {
  if (!Number.isFinite(value)) return '–';
  const short = rounded(value, digits), size = Math.abs(short);
  return (size >= 1e6 || (size > 0 && size < 1e-3) ? short.toExponential().replace('+', '') : String(short)).replaceAll('-', '−');
}

/** Enough significant digits to tell apart the values of a range. */
export function digitsToResolve(min, max) {
  return min < max ? Math.min(15, 3 + Math.max(0, Math.floor(Math.log10(Math.abs(max) / (max - min))))) : 3;
}

/** Enough decimal places to tell apart values that are a step apart. toFixed takes at most 100. */
export const decimalsToResolve = step => Math.min(100, Math.max(0, Math.ceil(-Math.log10(step))));

/** The largest of 1, 2, 5, 10, 20, … (and their tenths) that is at most the value. */
export function roundBelow(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([5, 2].find(step => step * decade <= value) ?? 1);
}

export const evenSteps = (first, last, steps) => Array.from({ length: steps + 1 }, (_, step) => first + (last - first) * step / steps);

export const logSteps = (first, last, steps) => evenSteps(Math.log(first), Math.log(last), steps).map(log => rounded(Math.exp(log), 4));

export const randomSeed = () => Math.floor(Math.random() * 2 ** 31);
