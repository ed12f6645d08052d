// What every page has: elements made from text alone, figures, and tables that sort.
'use strict';

/** Children that are strings become text, never markup. */
function make(tag, ...children) {
  const [name, ...classes] = tag.split('.');
  const element = document.createElement(name);
  element.classList.add(...classes.filter(Boolean));
  element.append(...children);
  return element;
}

function button(tag, label, action) {
  return Object.assign(make(tag, label), { type: 'button', onclick: action });
}

/** Calls draw with each element that matches, and the JSON that it holds. */
function forEachData(selector, draw) {
  document.querySelectorAll(selector).forEach(element => draw(element, JSON.parse(element.firstChild.textContent)));
}

/** Times come as steps in milliseconds. They are added up in whole microseconds, so that no error builds up. */
function timesOf(steps) {
  let micros = 0;
  return steps.map(step => (micros += Math.round(step * 1000)) / 1000);
}

const numberFormats = [];

function fixed(value, decimals) {
  numberFormats[decimals] ??= new Intl.NumberFormat('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  const text = numberFormats[decimals].format(Math.abs(value));
  return value < 0 && /[1-9]/.test(text) ? '−' + text : text;
}

/** Writes money as the Java class MoneyFormat does, from the data that it adds. */
function moneyFormat({ decimals, widens }) {
  const needed = amount => widens && amount ? Math.min(16, 1 - Math.floor(Math.log10(Math.abs(amount)))) : 0;
  return amount => fixed(amount, Math.max(decimals, needed(amount)));
}

/** The decimals that a column of numbers needs, up to about six digits of a typical one. */
function decimalsOf(values, least = 0) {
  const sizes = values.map(Math.abs).filter(size => size > 0).sort((a, b) => a - b);
  const most = Math.min(16, Math.max(2, 5 - Math.floor(Math.log10(sizes[sizes.length >> 1] ?? 1))));
  let decimals = least;
  while (decimals < most && sizes.some(size => Math.abs(size - size.toFixed(decimals)) > size * 1e-13)) decimals++;
  return decimals;
}

/** Writes times in UTC, as finely as it takes to tell these apart. */
function timeFormat(times) {
  const day = 86400000;
  const ofDay = new Set(times.map(time => ((time % day) + day) % day));
  const span = times.reduce((a, b) => Math.max(a, b), -Infinity) - times.reduce((a, b) => Math.min(a, b), Infinity);
  const whole = unit => [...ofDay].every(time => time % unit === 0);
  // Daily bars end at one time of day, or at two if the clocks change. A run opens at a third.
  const daily = ofDay.size <= 3 && span >= 2 * day && new Set(times.map(time => Math.floor(time / day))).size >= new Set(times).size - 1;
  const length = daily ? 10 : whole(60000) ? 16 : whole(1000) || span > day ? 19 : 23;
  return time => new Date(time).toISOString().slice(0, length).replace('T', ' ');
}

/** Orders numbers or text. What is undefined comes last either way. */
function comparison(key, descending) {
  return (left, right) => {
    const a = key(left), b = key(right);
    if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) - Number.isNaN(b);
    return (typeof a === 'string' ? a.localeCompare(b, 'en', { numeric: true }) : a - b) * (descending ? -1 : 1);
  };
}

/** Turns a row's headings into buttons that call sort(column, descending). */
function sortBy(row, sort) {
  [...row.cells].forEach((heading, column) => heading.replaceChildren(button('button', heading.textContent, () => {
    const descending = heading.ariaSort ? heading.ariaSort === 'ascending' : !heading.classList.contains('text');
    [...row.cells].forEach(other => other.removeAttribute('aria-sort'));
    heading.ariaSort = descending ? 'descending' : 'ascending';
    sort(column, descending);
  })));
}

document.querySelectorAll('table.sortable').forEach(table => sortBy(table.tHead.rows[0], (column, descending) => {
  const key = ({ cells: { [column]: cell } }) => 'value' in cell.dataset ? Number(cell.dataset.value) : cell.textContent;
  table.tBodies[0].append(...[...table.tBodies[0].rows].sort(comparison(key, descending)));
}));
