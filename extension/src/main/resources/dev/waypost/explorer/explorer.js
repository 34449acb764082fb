'use strict';
const search = document.getElementById('search');
const url = document.getElementById('url');
const branches = [...document.querySelectorAll('#tree details')];
const rows = [...document.querySelectorAll('#tree .row')].map(row => ({
  row,
  text: [row.dataset.pattern, row.dataset.template, row.textContent].join(' ').toLowerCase(),
}));

// Shows the rows that hold every word, and the branches that lead to them.
function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  let shown = 0;
  for (const {row, text} of rows) {
    row.hidden = !words.every(word => text.includes(word));
    shown += row.hidden ? 0 : 1;
  }
  for (const branch of branches) {
    branch.hidden = !branch.querySelector('.row:not([hidden])');
    branch.open ||= words.length > 0;
  }
  document.getElementById('count').textContent =
      (words.length ? shown + ' of ' : '') + rows.length + (rows.length === 1 ? ' endpoint' : ' endpoints');
}

search.addEventListener('input', filter);
filter();
url.setSelectionRange(url.value.length, url.value.length);

document.addEventListener('keydown', event => {
  if (event.key === '/' && !event.ctrlKey && !event.metaKey && !event.target.matches('input')) {
    event.preventDefault();
    search.focus();
  } else if (event.key === 'Escape' && event.target === search) {
    search.value = '';
    filter();
  }
});

// Copies a route into the box, with its first parameter selected for typing over.
document.getElementById('tree').addEventListener('click', event => {
  const route = event.target.closest('button')?.closest('.row').dataset;
  if (route) {
    document.getElementById('method').value = route.verb;
    url.value = route.template;
    url.focus();
    const parameter = /\{[^}]*}/.exec(url.value);
    const start = parameter ? parameter.index : url.value.length;
    url.setSelectionRange(start, start + (parameter ? parameter[0].length : 0));
  }
});
