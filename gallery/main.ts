import { CATALOG } from './catalog.js';
import { element } from './element.js';

const PICTURES = import.meta.glob<string>('./pictures/*.webp', {
  eager: true,
  query: '?url',
  import: 'default',
});

const main = document.querySelector('main') as HTMLElement;
const query = new URLSearchParams(location.search);
const name = query.get('game');
const complain = (text: string): void =>
  main.prepend(element('p', { className: 'problem', role: 'alert' }, text));

function list(): void {
  const cards = Object.entries(CATALOG).map(([game, { title, about, howToPlay }]) =>
    element(
      'a',
      { className: 'card', href: `?game=${game}` },
      element('img', { src: PICTURES[`./pictures/${game}.webp`], alt: '' }),
      element('h2', {}, title),
      element('p', {}, about),
      element('p', { className: 'keys' }, howToPlay),
    ),
  );
  main.append(
    element('h1', {}, 'Games that you can rewind'),
    element(
      'p',
      { className: 'lead' },
      'Each opens with its source and a debugger. Stop it, step it, drag it back in time, and see what every system costs.',
    ),
    element('div', { className: 'cards' }, ...cards),
  );
}

if (name !== null && Object.hasOwn(CATALOG, name)) {
  document.body.className = 'playing';
  import('./play.js')
    .then(({ play }) => play(main, name, CATALOG[name], query))
    .catch((error: Error) => complain(error.message));
} else {
  list();
  if (name !== null) complain(`There is no game called “${name}”. Choose one below.`);
}
