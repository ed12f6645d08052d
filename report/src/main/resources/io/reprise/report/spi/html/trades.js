// The list of trades: it sorts, grows on request, and opens to the commands that explain a trade's orders.

forEachData('.trades', (host, data) => {
  const trades = data.trades.map(({ n, t, o, s }) => {
    const [run, number, size, entryPrice, exitPrice, worst, best, profit, more] = n;
    const [entryTime, exitTime] = timesOf(t), [symbol, ...tags] = s;
    return {
      run, number, entryPrice, exitPrice, worst, best, profit, more, entryTime, exitTime, symbol,
      name: data.runs[run], side: size > 0 ? 'Long' : 'Short', quantity: Math.abs(size),
      tags: [...new Set(tags.filter(Boolean))].join(' → '), orders: o.filter(id => id > 0),
    };
  });
  const all = (...keys) => keys.flatMap(key => trades.map(trade => trade[key]));
  const varies = key => new Set(all(key)).size > 1;
  const digits = decimals => value => fixed(value, decimals);
  const when = timeFormat(all('entryTime', 'exitTime')), money = moneyFormat(data);
  // Instruments may differ by many powers of ten, so each has its own digits.
  const priceDigits = new Map([...new Set(all('symbol'))].map(symbol => [symbol, decimalsOf(
    trades.filter(trade => trade.symbol === symbol).flatMap(trade => [trade.entryPrice, trade.exitPrice]), Math.min(2, data.decimals))]));
  const price = (value, trade) => fixed(value, priceDigits.get(trade.symbol));
  const columns = [
    ['#', 'number', 'text.muted', String],
    varies('name') && ['Run', 'name', 'text', String],
    varies('symbol') && ['Symbol', 'symbol', 'text', String],
    ['Side', 'side', 'text', String],
    ['Entered', 'entryTime', 'text', when],
    ['Exited', 'exitTime', 'text', when],
    all('tags').some(Boolean) && ['Tags', 'tags', 'text', String],
    ['Quantity', 'quantity', '', digits(decimalsOf(all('quantity')))],
    ['Entry', 'entryPrice', '', price],
    ['Exit', 'exitPrice', '', price],
    ['Worst', 'worst', 'muted', value => money(-value)],
    ['Best', 'best', 'muted', money],
    ['Profit', 'profit', '', money],
  ].filter(Boolean);

  function detail(trade) {
    const cell = make('td', ...trade.orders.map(id => make('code', data.explain[trade.run] + id)));
    if (trade.more) cell.append(make('p.muted', 'These are its first orders and its last; fills.csv has the rest.'));
    if (showOnChart) cell.append(button('button.more.screen', 'Show on the chart', () => showOnChart(trade.entryTime, trade.exitTime)));
    cell.colSpan = columns.length;
    return make('tr.detail', cell);
  }

  function row(trade) {
    const element = make('tr', ...columns.map(([, key, style, format]) => make('td.' + style, format(trade[key], trade))));
    if (trade.profit) element.lastChild.classList.add(trade.profit > 0 ? 'gain' : 'loss');
    const toggle = () => {
      const open = element.ariaExpanded === 'true';
      element.ariaExpanded = String(!open);
      if (open) element.nextSibling.remove(); else element.after(detail(trade));
    };
    return Object.assign(element, { tabIndex: 0, onclick: toggle, onkeydown: event => event.key === 'Enter' && toggle() });
  }

  let shown = 15;
  const head = make('tr', ...columns.map(([heading, , style]) => make('th.' + style.replace('muted', ''), heading)));
  const body = make('tbody');
  const more = button('button.more', '', () => {
    shown = shown < 100 ? 100 : trades.length;
    list();
  });

  function list() {
    body.replaceChildren(...trades.slice(0, shown).map(row));
    more.hidden = shown >= trades.length;
    more.textContent = `${fixed(trades.length - shown, 0)} more…`;
  }

  sortBy(head, (column, descending) => {
    trades.sort(comparison(trade => trade[columns[column][1]], descending));
    list();
  });
  host.append(make('div.scroll', make('table', make('thead', head), body)), more);
  list();
});
