// Equity and buy-and-hold on one axis, linear or logarithmic, with the drawdown below them.

/** A button that stays pressed, and calls action(pressed). */
function switchButton(label, title, pressed, action) {
  const element = button('button', label, () => {
    element.ariaPressed = String(pressed = !pressed);
    action(pressed);
  });
  return Object.assign(element, { title, ariaPressed: String(pressed) });
}

/** Up to about so many round numbers from low to high, at least the unit apart. */
function evenTicks(low, high, most, unit) {
  const least = Math.max(unit, (high - low) / most), power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find(size => size * power >= least * 0.999), first = Math.ceil(low / step);
  return Array.from({ length: Math.max(0, Math.floor(high / step) - first + 1) }, (_, i) => (first + i) * step);
}

/** The same for a log scale, on which a narrow range is nearly linear. */
function logTicks(low, high, most, unit) {
  if (high < 4 * low) return evenTicks(low, high, most * 0.8, unit);
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, i) => 10 ** (first + i));
  const choices = [[1, 2, 3, 5], [1, 2, 5], [1, 3], [1]].map(sizes => powers
    .flatMap(power => sizes.map(size => size * power))
    .filter(tick => tick >= Math.max(low, unit) && tick <= high));
  const decades = choices.at(-1);
  return choices.find(ticks => ticks.length <= most) ?? decades.filter((_, i) => i % Math.ceil(decades.length / most) === 0);
}

forEachData('.equity', (host, data) => {
  const time = timesOf(data.time), when = timeFormat(time), stack = timeStack(host, time), money = moneyFormat(data);
  // Fifteen digits drop the noise of the sum, which would otherwise show where an account is emptied.
  const total = profit => Number((data.opening + profit).toPrecision(15));
  const equity = data.profit.map(total), held = data.held?.map(total), curves = held ? [held, equity] : [equity];
  const unit = data.widens ? largest([1e-16, Math.abs(data.opening) * 1e-12]) : 10 ** -data.decimals;
  let logarithmic = false, showsHeld = Boolean(held);

  // What a log scale cannot hold goes far below it, so that the line drops out of the chart and does not just stop.
  const floor = Math.log10(smallest(curves.flat().filter(value => value > 0))) - 3;
  const place = value => !logarithmic ? value : value > 0 ? Math.log10(value) : floor;
  const amountAt = place => logarithmic ? 10 ** place : place;
  const shownCurves = () => showsHeld ? curves : [equity];
  const range = () => {
    const from = Math.max(0, firstAtLeast(time, stack.min) - 1), to = firstAtLeast(time, stack.max) + 1;
    const values = shownCurves().flatMap(curve => curve.slice(from, to)).filter(value => !logarithmic || value > 0);
    if (!values.length) return [floor + 3, floor + 4];
    const low = smallest(values), high = largest(values);
    if (low === high) return padded(low, high).map(place);
    return padded(place(low), place(high));
  };
  const ticks = (pane, _, low, high) => (logarithmic ? logTicks : evenTicks)(
    amountAt(low), amountAt(high), Math.max(3, pane.height / 38), unit).map(place);
  const labels = (_, places) => {
    const amounts = places.map(at => Number(amountAt(at).toPrecision(14)));
    const exact = decimals => amounts.every(amount => Number(amount.toFixed(decimals)) === amount);
    let decimals = data.decimals;
    while (data.widens && decimals < 16 && !exact(decimals)) decimals++;
    return amounts.map(amount => fixed(amount, decimals));
  };

  const ruin = make('p.note.below', 'A log scale has no place for zero or less. There the line drops out of the chart.');
  const lines = () => [time, ...curves.map(curve => curve.map(value => curve === held && !showsHeld ? null : place(value)))];
  const redraw = () => {
    ruin.hidden = !logarithmic || shownCurves().every(curve => curve.every(value => value > 0));
    pane.setData(lines());
  };
  const logSwitch = switchButton('Log', 'Log scale: equal heights are equal percentages', false, on => {
    logarithmic = on;
    redraw();
  });
  const heldSwitch = switchButton('Buy and hold', 'Show buy-and-hold', true, on => {
    showsHeld = on;
    redraw();
  });
  logSwitch.disabled = !equity.some(value => value > 0);
  ruin.hidden = true;

  const widest = largest(curves.flat().map(Math.abs)) * 1.1;
  const size = axisWidth(widest, data.decimals + (data.widens ? 2 : 0)) + (smallest(curves.flat()) < 0 ? 8 : 0);
  const pane = stack.add({
    height: 320, padding: [8, 16, 8, 0], switches: held ? [heldSwitch, logSwitch] : [logSwitch],
    scales: { y: { range } },
    series: [{}, ...held ? [line('held', { width: 1 })] : [], line('accent', { width: 1.75 })],
    axes: [{ show: false }, axis({ size, splits: ticks, values: labels })],
    read: i => [
      entry('Strategy', money(equity[i]), 'accent'),
      showsHeld ? entry('Buy and hold', money(held[i]), 'held') : '',
      make('span', when(time[i])),
    ],
  }, lines());
  host.append(ruin);

  const fall = data.drawdown.map(share => -100 * share), deepest = -smallest(fall);
  const decimals = deepest > 0 ? Math.min(8, Math.max(2, 2 - Math.floor(Math.log10(deepest)))) : 2;
  stack.add({
    height: 190, padding: [8, 16, 0, 0],
    scales: { y: { range: (_, low) => [low * 1.07 || -1, 0] } },
    series: [{}, line('loss', { width: 1, fill: () => colour('loss') + '26' })],
    axes: [timeAxis(), axis({ size, space: 28, values: (_, splits) => numberLabels(splits, '%') })],
    read: i => [entry('Drawdown', fixed(fall[i], decimals) + '%', 'loss')],
  }, [time, fall]);
});
