/** Search, filters and printing. It holds no data and writes no markup: the page is complete without it. */
export const PAGE_SCRIPT = String.raw`
const filters = document.getElementById('filters');
const search = filters.querySelector('input');
const menus = [...filters.querySelectorAll('select')];
const toggle = filters.querySelector('button');
const cards = [...document.querySelectorAll('.rule')];
const fold = (text) => text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '').toLowerCase();
const SEARCHED = 'h3, .tags, .meaning, dd, .samples th, .value, .message';
const texts = cards.map((card) => fold([...card.querySelectorAll(SEARCHED)].map((part) => part.textContent).join(' ')));
const shown = () => cards.filter((card) => !card.hidden);
const allOpen = () => shown().length > 0 && shown().every((card) => card.open);
const nameToggle = () => (toggle.textContent = allOpen() ? 'Close all' : 'Open all');

function filter() {
  const words = fold(search.value).split(/\s+/).filter(Boolean);
  const chosen = menus.filter((menu) => menu.value !== '');
  cards.forEach((card, index) => {
    card.hidden = !(
      words.every((word) => texts[index].includes(word)) &&
      chosen.every((menu) => card.dataset[menu.name] === menu.value)
    );
  });
  const count = shown().length;
  const message = count === 0 ? 'No rule matches. The search covers only the values shown on this page.' : 'Showing ' + count + ' of ' + cards.length + ' rules.';
  document.getElementById('matches').textContent = count === cards.length ? '' : message;
  nameToggle();
}

filters.addEventListener('input', filter);
toggle.addEventListener('click', () => {
  const open = !allOpen();
  for (const card of shown()) card.open = open;
});
document.addEventListener('toggle', nameToggle, true);

let openedToPrint = [];
addEventListener('beforeprint', () => {
  openedToPrint = cards.filter((card) => !card.open);
  for (const card of openedToPrint) card.open = true;
});
addEventListener('afterprint', () => {
  for (const card of openedToPrint) card.open = false;
});
addEventListener('pageshow', filter);
filters.hidden = false;
`;
