// The joined tests of a walk-forward run, beside what hindsight would have made.

forEachData('.walk', (host, data) => {
  const { curves, decimals } = data, money = moneyFormat(data);
  const [time, ...profits] = uPlot.join(curves.map(curve => [timesOf(curve.time), curve.profit]));
  const when = timeFormat(time), size = largest(curves.flatMap(curve => curve.profit.map(Math.abs)));
  const at = (values, i) => money(values.slice(0, i + 1).findLast(value => value != null) ?? 0);
  timeStack(host, time).add({
    height: 340, scales: { y: autoRange },
    series: [{}, line('held', { width: 1.25, spanGaps: true }), line('accent', { width: 1.75, spanGaps: true })],
    axes: [timeAxis(), axis({ size: axisWidth(size * 1.1, size < 50 ? decimals : 0), space: 44, values: (_, splits) => numberLabels(splits) })],
    read: i => [entry('Out of sample', at(profits[1], i), 'accent'), entry('In sample', at(profits[0], i), 'held'), make('span', when(time[i]))],
  }, [time, ...profits]);
});
