// Charts that zoom together, and their axes and readouts.

const AXIS_FONT = '12px ' + getComputedStyle(document.body).fontFamily;
const PRINT_WIDTH = 680;
const charts = [];

/** Read at each drawing, so that a chart follows light, dark and print. */
const colour = name => getComputedStyle(document.documentElement).getPropertyValue('--' + name).trim();

function fitCharts() {
  const printing = document.documentElement.classList.contains('printing');
  for (const chart of charts) {
    const width = printing ? PRINT_WIDTH : chart.root.parentNode.clientWidth;
    chart.setSize({ width, height: chart.fullHeight * (width <= PRINT_WIDTH ? 0.75 : 1) });
    chart.redraw(false, true);
  }
}

addEventListener('resize', fitCharts);
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', fitCharts);
for (const event of ['beforeprint', 'afterprint']) {
  addEventListener(event, () => {
    document.documentElement.classList.toggle('printing', event === 'beforeprint');
    fitCharts();
  });
}

function axis(options) {
  const line = { stroke: () => colour('rule'), width: 1 };
  return { font: AXIS_FONT, stroke: () => colour('muted'), grid: line, ticks: { show: false }, gap: 6, ...options };
}

/** Labels with as many decimals as tell them apart. */
function numberLabels(splits, suffix = '') {
  const step = splits.length > 1 ? splits[1] - splits[0] : 1;
  const decimals = Math.min(16, decimalsOf([Number(step.toPrecision(3))]));
  return splits.map(value => fixed(value, decimals) + suffix);
}

/** Room for the labels of numbers up to this size. */
const axisWidth = (size, decimals) => Math.max(56, 16 + 6.8 * fixed(size, decimals).length);

function padded(low, high) {
  const margin = (high - low) * 0.07 || Math.abs(high) * 0.01 || 1;
  return [low - margin, high + margin];
}

const largest = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
const smallest = values => values.reduce((a, b) => Math.min(a, b), Infinity);

/** The first index whose value is at least the one sought, or the length. */
function firstAtLeast(sorted, value) {
  let low = 0, high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1; else high = middle;
  }
  return low;
}

/** An entry of a readout: a key in a colour, a name and a value. */
function entry(name, value, tint, symbol) {
  const key = symbol ? make('em', symbol) : make('i');
  key.style[symbol ? 'color' : 'background'] = `var(--${tint})`;
  return make('span', tint ? key : '', name, make('b', value));
}

/** Panes, one above another, that share an x axis, a cursor and a zoom. */
class Stack {
  /** The x axis runs from first to last, and zooms in as far as least. */
  constructor(host, first, last, least) {
    Object.assign(this, { host, first, last, least, panes: [], min: first, max: last, key: 'stack' + charts.length });
  }

  show(min, max) {
    const span = Math.min(this.last - this.first, Math.max(this.least, max - min));
    this.min = Math.max(this.first, Math.min(this.last - span, (min + max - span) / 2));
    this.max = this.min + span;
    this.panes.forEach(pane => pane.setScale('x', { min: this.min, max: this.max }));
  }

  zoom(factor, about = (this.min + this.max) / 2) {
    this.show(about - (about - this.min) * factor, about + (this.max - about) * factor);
  }

  move(share) {
    const step = (this.max - this.min) * share;
    this.show(this.min + step, this.max + step);
  }

  tools(switches) {
    return make('div.tools', ...switches, ...[
      ['←', 'Earlier', () => this.move(-0.5)],
      ['→', 'Later', () => this.move(0.5)],
      ['−', 'Zoom out', () => this.zoom(2)],
      ['+', 'Zoom in, or drag across the chart', () => this.zoom(0.5)],
      ['All', 'Show all, or double-click the chart', () => this.show(this.first, this.last)],
    ].map(([label, title, action]) => Object.assign(button('button', label, action), { title, ariaLabel: title })));
  }

  /** Adds a pane. read(index) gives its readout for a point. The first pane may have switches among its tools. */
  add({ height, read, draw, switches = [], ...options }, data) {
    const readout = make('div.readout');
    const holder = make('div.pane');
    this.host.append(make('div.bar', readout, this.panes.length ? '' : this.tools(switches)), holder);
    const update = pane => readout.replaceChildren(...read(pane.cursor.idx ?? pane.valToIdx(this.max)));
    const pane = new uPlot({
      width: holder.clientWidth, height, ms: 1, legend: { show: false },
      tzDate: time => uPlot.tzDate(new Date(time), 'Etc/UTC'),
      cursor: {
        y: false, points: { show: false }, sync: { key: this.key }, drag: { setScale: false },
        bind: { dblclick: () => () => this.show(this.first, this.last) },
      },
      hooks: { setCursor: [update], draw: draw ? [update, draw] : [update], setSelect: [pane => this.select(pane)] },
      ...options,
      scales: { ...options.scales, x: { ...options.scales.x, range: () => [this.min, this.max] } },
    }, data, holder);
    pane.fullHeight = height;
    pane.over.addEventListener('wheel', event => this.pinch(pane, event), { passive: false });
    this.panes.push(pane);
    charts.push(pane);
    return pane;
  }

  select(pane) {
    const { left, width } = pane.select;
    if (width > 4) this.show(pane.posToVal(left, 'x'), pane.posToVal(left + width, 'x'));
    this.panes.forEach(each => each.setSelect({ width: 0, height: 0 }, false));
  }

  /** A pinch on a touchpad comes as a wheel with the control key. A plain wheel scrolls the page. */
  pinch(pane, event) {
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      this.zoom(Math.exp(Math.max(-30, Math.min(30, event.deltaY)) / 100), pane.posToVal(event.offsetX, 'x'));
    }
  }
}

const DATE = '\n{YYYY}-{MM}-{DD}';

/** By the least step between ticks: the label, and what is added to it when the year, month or day changes. */
const timeAxis = options => axis({
  space: (_, axis, min, max) => max - min > 2 * 864e5 ? 56 : 90, size: 42, grid: { show: false }, ...options,
  values: [
    [365 * 864e5, '{YYYY}', null, null, null, null, null, null, 1],
    [28 * 864e5, '{MMM}', '\n{YYYY}', null, null, null, null, null, 1],
    [864e5, '{D} {MMM}', '\n{YYYY}', null, null, null, null, null, 1],
    [6e4, '{HH}:{mm}', DATE, null, DATE, null, null, null, 1],
    [1e3, '{HH}:{mm}:{ss}', DATE, null, DATE, null, null, null, 1],
    [1, '{HH}:{mm}:{ss}.{fff}', DATE, null, DATE, null, null, null, 1],
  ],
});

const timeStack = (host, time) => new Stack(host, time[0], Math.max(time.at(-1), time[0] + 10), 10);
const line = (tint, options) => ({ stroke: () => colour(tint), width: 1.5, points: { show: false }, ...options });
const autoRange = { range: (_, low, high) => padded(low ?? 0, high ?? 0) };
