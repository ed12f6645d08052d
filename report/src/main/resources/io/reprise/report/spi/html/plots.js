// The strategy's plots that belong to no instrument.

forEachData('.plot', (host, data) => {
  const time = timesOf(data.time), when = timeFormat(time), decimals = decimalsOf(data.value);
  timeStack(host, time).add({
    height: 200, scales: { y: autoRange },
    series: [{}, line('plot-0', { points: { show: time.length === 1 } })],
    axes: [timeAxis(), axis({ size: axisWidth(largest(data.value.map(Math.abs)), decimals), values: (_, splits) => numberLabels(splits) })],
    read: i => [entry(data.name, fixed(data.value[i], decimals), 'plot-0'), make('span', when(time[i]))],
  }, [time, data.value]);
});
