// An instrument's candles, fills and plots. The x axis counts candles, so nights and weekends leave no gaps.

/** Zooms the candles to a span of time, on a page that has them. */
let showOnChart = null;

/** Paints within a pane's plotting area, with functions from values to pixels. */
function paint(pane, painter) {
  const { ctx, bbox } = pane;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  painter(ctx, value => pane.valToPos(value, 'x', true), value => pane.valToPos(value, 'y', true));
  ctx.restore();
}

/** The points of a plot that are in view, with one more on each side. */
function inView(plot, stack) {
  return [Math.max(0, firstAtLeast(plot.at, stack.min) - 1), firstAtLeast(plot.at, stack.max) + 1];
}

function paintPlot(pane, plot, stack) {
  paint(pane, (ctx, x, y) => {
    const [from, to] = inView(plot, stack);
    Object.assign(ctx, { strokeStyle: colour(plot.tint), lineWidth: 1.25 * devicePixelRatio, lineJoin: 'round', lineCap: 'round' });
    ctx.beginPath();
    for (let i = from; i < Math.min(to, plot.at.length); i++) {
      if (!plot.gaps.has(i)) ctx[plot.gaps.has(i - 1) ? 'moveTo' : 'lineTo'](x(plot.at[i]), y(plot.value[i]));
    }
    if (plot.at.length === 1) ctx.arc(x(plot.at[0]), y(plot.value[0]), 2 * devicePixelRatio, 0, 7);
    ctx.stroke();
  });
}

/** Joins as many candles as leaves each a few pixels. */
function paintCandles(pane, data, stack) {
  paint(pane, (ctx, x, y) => {
    const pixels = x(1) - x(0), join = Math.ceil(5 * devicePixelRatio / pixels);
    const thin = Math.max(1, Math.round(devicePixelRatio)), half = Math.min(7 * thin, Math.floor(pixels * join * 0.32));
    const tints = [colour('loss'), colour('gain'), colour('held')];
    ctx.globalAlpha = 0.7;
    for (let from = Math.max(0, Math.floor(stack.min / join) * join); from < Math.min(data.time.length, stack.max + 1); from += join) {
      const to = Math.min(data.time.length, from + join), middle = Math.round(x((from + to - 1) / 2));
      const open = data.open[from], close = data.close[to - 1];
      const high = Math.round(y(largest(data.high.slice(from, to)))), low = Math.round(y(smallest(data.low.slice(from, to))));
      const top = Math.round(y(Math.max(open, close))), bottom = Math.round(y(Math.min(open, close)));
      ctx.fillStyle = tints[close === open ? 2 : Number(close > open)];
      ctx.beginPath();
      ctx.rect(middle, high, thin, low - high);
      ctx.rect(middle - half, top, 2 * half + thin, Math.max(thin, bottom - top));
      ctx.fill();
    }
  });
}

/** Buys point up at their price, and sells down. Marks shrink in a crowd. */
function paintFills(pane, data, stack) {
  paint(pane, (ctx, x, y) => data.fills.forEach((fills, side) => {
    const from = firstAtLeast(fills.at, stack.min), to = firstAtLeast(fills.at, stack.max);
    const room = pane.bbox.width / devicePixelRatio / (to - from);
    const size = Math.max(2.5, Math.min(5.5, room / 2.5)) * devicePixelRatio, height = (side ? -1.7 : 1.7) * size;
    Object.assign(ctx, { fillStyle: colour(side ? 'sell' : 'buy'), strokeStyle: colour('paper'), lineWidth: size / 3 });
    for (let i = from; i < to; i++) {
      const left = x(fills.at[i]), top = y(fills.price[i]);
      ctx.beginPath();
      ctx.moveTo(left, top);
      ctx.lineTo(left - size, top + height);
      ctx.lineTo(left + size, top + height);
      ctx.closePath();
      ctx.stroke();
      ctx.fill();
    }
  }));
}

/** A dashed line at each split, which the first pane labels. */
function paintSplits(pane, splits, labelled) {
  paint(pane, (ctx, x) => {
    const { left, top, width, height } = pane.bbox, gap = 4 * devicePixelRatio;
    Object.assign(ctx, { strokeStyle: colour('muted'), fillStyle: colour('muted'), lineWidth: devicePixelRatio, textBaseline: 'top' });
    ctx.font = AXIS_FONT.replace('12px', 12 * devicePixelRatio + 'px');
    ctx.setLineDash([gap, gap]);
    let free = -Infinity;
    for (const split of splits) {
      const at = Math.round(x(split.at)), label = 'Split ' + split.ratio, room = ctx.measureText(label).width + 2 * gap;
      ctx.beginPath();
      ctx.moveTo(at, top);
      ctx.lineTo(at, top + height);
      ctx.stroke();
      const start = at + room > left + width ? at - room : at;
      if (labelled && at >= left && start >= free) {
        ctx.textAlign = 'left';
        ctx.fillText(label, start + gap, top + gap);
        free = start + room;
      }
    }
  });
}

const NEAR_PRICE = 0.2;

/** A plot's values as prices of the latest shares, as the candles are. */
const restated = (plot, splits) => plot.value.map((value, row) =>
  splits.reduce((price, split, i) => row < plot.splitRows[i] ? price * split.factor : price, value));

/** How far each of a plot's values would lie from the price of its own time, as a share of that. */
function distances(plot, data) {
  return restated(plot, data.splits).map((value, row) => {
    const price = data.close[Math.min(data.close.length - 1, Math.max(0, Math.round(plot.at[row])))];
    return value === price ? 0 : Math.abs((value - price) / price);
  });
}

/** Whether most values lie near the price, as those of an average or a band do: most of all, or of those before a split. */
function followsPrice(plot, data) {
  const all = distances(plot, data);
  const mostlyNear = some => some.filter(distance => distance <= NEAR_PRICE).length > 0.6 * some.length;
  return mostlyNear(all) || mostlyNear(all.slice(0, plot.splitRows[0]));
}

/**
 * Restates a plot for the price axis. After a split an average mixes old prices with new, and is a price of neither. Its
 * rows are gaps until it is as near the price as it usually is.
 */
function putOnPriceAxis(plot, data) {
  const all = distances(plot, data), before = all.slice(0, plot.splitRows[0] || all.length).sort((a, b) => a - b);
  const usual = Math.min(NEAR_PRICE, before[Math.floor(0.9 * before.length)] + 0.001);
  plot.value = restated(plot, data.splits);
  for (const first of plot.splitRows) {
    for (let row = first; all[row] > usual; row++) plot.gaps.add(row);
  }
}

forEachData('.candles', (host, data) => {
  const time = data.time = timesOf(data.time), when = timeFormat(time), index = time.map((_, i) => i);
  const decimals = decimalsOf(data.close, data.decimals), stack = new Stack(host, -1, time.length, 12);
  data.plots.forEach((plot, i) => Object.assign(plot, { tint: 'plot-' + i % 6, gaps: new Set() }));
  const over = data.plots.filter(plot => followsPrice(plot, data)), under = data.plots.filter(plot => !over.includes(plot));
  over.forEach(plot => putOnPriceAxis(plot, data));
  data.plots.forEach(plot => plot.decimals = decimalsOf(plot.value));
  if (over.some(plot => plot.gaps.size)) {
    host.before(make('p.note', 'A line has a gap where it is far from the price after a split, as an average of old and new prices is.'
      + ' The strategy saw those values; point at the gap to read them.'));
  }
  const size = largest([axisWidth(largest(data.high), decimals), ...under.map(plot => axisWidth(largest(plot.value.map(Math.abs)), 2))]);
  const shown = values => values.slice(Math.max(0, Math.floor(stack.min)), Math.ceil(stack.max) + 1);
  const plotted = plots => plots.flatMap(plot => {
    const [from, to] = inView(plot, stack);
    return plot.value.slice(from, to).filter((_, i) => !plot.gaps.has(from + i));
  });
  const readPlot = (plot, i) => {
    const at = firstAtLeast(plot.at, i + 0.5) - 1;
    return entry(plot.name, at < 0 ? '–' : fixed(plot.value[at], plot.decimals), plot.tint);
  };
  const readFills = (fills, side, i) => {
    const at = fills.at.indexOf(i);
    const text = at < 0 ? '' : `${fixed(fills.quantity[at], decimalsOf([fills.quantity[at]]))} at ${fixed(fills.price[at], decimals)}`;
    return entry(side ? 'Sold' : 'Bought', text, side ? 'sell' : 'buy', side ? '▼' : '▲');
  };
  const pane = (height, last, values, options) => stack.add({
    height: height + (last ? 42 : 0), padding: [8, 36, last ? 0 : 8, 0], ...options,
    scales: { x: { time: false }, y: { range: () => padded(smallest(values()), largest(values())) } },
    series: [{}, { paths: () => null, points: { show: false } }],
    axes: [
      axis({
        show: last, space: 110, size: 42, grid: { show: false }, incrs: [1, 10, 100, 1000, 10000].flatMap(n => [n, 2 * n, 5 * n]),
        values: (_, splits) => splits.map(i => i in time ? when(time[i]).split(' ').reverse().join('\n') : ''),
      }),
      axis({ size, space: 40, values: (_, splits) => numberLabels(splits) }),
    ],
  }, [index, data.close]);

  const fillPrices = () => data.fills.flatMap(fills => fills.price.slice(firstAtLeast(fills.at, stack.min), firstAtLeast(fills.at, stack.max)));
  pane(400, under.length === 0, () => [shown(data.low), shown(data.high), fillPrices(), plotted(over)].flat(), {
    draw: chart => {
      paintSplits(chart, data.splits, true);
      paintCandles(chart, data, stack);
      over.forEach(plot => paintPlot(chart, plot, stack));
      paintFills(chart, data, stack);
    },
    read: i => [
      make('span', when(time[i])),
      ...['open', 'high', 'low', 'close'].map(key => entry(key[0].toUpperCase(), fixed(data[key][i], decimals))),
      make('div.break'),
      ...over.map(plot => readPlot(plot, i)),
      ...data.fills.map((fills, side) => readFills(fills, side, i)),
    ],
  });
  under.forEach(plot => pane(110, plot === under.at(-1), () => plotted([plot]), {
    draw: chart => {
      paintSplits(chart, data.splits, false);
      paintPlot(chart, plot, stack);
    },
    read: i => [readPlot(plot, i)],
  }));

  showOnChart = (from, to) => {
    const first = firstAtLeast(time, from), last = firstAtLeast(time, to), margin = Math.max(25, (last - first) / 2);
    stack.show(first - margin, last + margin);
    host.scrollIntoView({ block: 'center' });
  };
});

fitCharts();
