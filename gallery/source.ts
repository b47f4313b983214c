import { element } from './element.js';

const SOURCES = import.meta.glob<string>('../games/*/*.ts', { query: '?raw', import: 'default' });
const TOKEN =
  /(\/\/.*|\/\*[^]*?\*\/)|('(?:\\.|[^'\\\n])*'|`[^`]*`)|\b(import|export|default|from|const|let|function|return|if|else|for|of|yield|new|type)\b|\b(\d[\d.e]*)\b/g;
const CLASSES = ['comment', 'string', 'keyword', 'number'];

function highlight(code: string): (Node | string)[] {
  const parts: (Node | string)[] = [];
  let end = 0;
  for (const match of code.matchAll(TOKEN)) {
    parts.push(
      code.slice(end, match.index),
      element('span', { className: CLASSES[match.slice(1).findIndex(Boolean)] }, match[0]),
    );
    end = match.index + match[0].length;
  }
  return [...parts, code.slice(end)];
}

export function showSource(name: string): Promise<HTMLElement[]> {
  const files = Object.entries(SOURCES).filter(([path]) => path.startsWith(`../games/${name}/`));
  return Promise.all(
    files.map(async ([path, load]) =>
      element(
        'section',
        { className: 'source' },
        element('h2', {}, path.slice(3)),
        element('pre', { tabIndex: 0 }, ...highlight(await load())),
      ),
    ),
  );
}
