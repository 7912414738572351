import { formatted } from './numbers.js';

// uPlot's codes for the kinds of scale.
const LINEAR = 1, LOGARITHMIC = 3;
const MAX_DECADE_TICKS = 5;
const SERIES_STYLES = {
  line: { stroke: colour('--accent'), width: 2, points: { show: false } },
  dashed: { stroke: colour('--second'), width: 2, dash: [6, 4], points: { show: false } },
  dots: { stroke: colour('--ink'), paths: () => null, points: { show: true, size: 7, fill: colour('--ink') } },
};

function colour(variable) {
  return () => getComputedStyle(document.body).getPropertyValue(variable);
}

/** The ticks of a logarithmic axis. An end that misses a power of ten only by rounding still gets its tick. */
function decades(_plot, _axis, min, max) {
  const first = Math.ceil(Math.log10(min) - 1e-9), count = Math.floor(Math.log10(max) + 1e-9) - first + 1;
  const step = Math.ceil(count / MAX_DECADE_TICKS);
  return Array.from({ length: Math.ceil(count / step) }, (_, index) => 10 ** (first + index * step));
}

function axis(isLogarithmic, options) {
  const font = `11px ${getComputedStyle(document.body).fontFamily}`;
  return {
    font,
    labelFont: font,
    stroke: colour('--muted'),
    grid: { stroke: colour('--line'), width: 1 },
    ticks: { show: false },
    values: (_plot, ticks) => ticks.map(tick => formatted(tick, 4)),
    ...(isLogarithmic && { splits: decades, filter: (_plot, ticks) => ticks }),
    ...options,
  };
}

/** Gives the function that draws curves, each { label, x, y, style }, in a card's chart. */
export function createChart(card, { xLabel, isLogarithmic = false }) {
  const box = card.querySelector('.chart');
  const size = () => ({ width: box.clientWidth, height: parseFloat(getComputedStyle(box).height) });
  const value = (_plot, number) => formatted(number, 4), distr = isLogarithmic ? LOGARITHMIC : LINEAR;
  const withZero = (_plot, min, max) => uPlot.rangeNum(Math.min(0, min), max, 0.05, true);
  let plot;
  new ResizeObserver(() => box.clientWidth > 0 && plot?.setSize(size())).observe(box);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => plot?.redraw(false));

  return curves => {
    plot?.destroy();
    plot = new uPlot({
      ...size(),
      padding: [8, 16, 0, 0],
      cursor: { y: false, drag: { x: false } },
      scales: {
        x: { time: false, distr, range: (_plot, min, max) => [isLogarithmic ? min : 0, max] },
        y: { distr, ...(!isLogarithmic && { range: withZero }) },
      },
      axes: [axis(isLogarithmic, { label: xLabel, size: 24, labelSize: 16 }), axis(isLogarithmic, { size: 52, space: 28 })],
      series: [
        { label: xLabel, value },
        ...curves.map(({ label, style = 'line' }) => ({ label, value, class: style, spanGaps: true, pxAlign: 0, ...SERIES_STYLES[style] })),
      ],
    }, uPlot.join(curves.map(({ x, y }) => [x, y])), box);
  };
}
