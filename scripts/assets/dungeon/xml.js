// Writes XML as Tiled lays it out.
const escape = (value) => String(value).replace(/[&<>"\n]/g, (letter) => `&#${letter.charCodeAt(0)};`);

/** `content` is text, or a list of elements in which anything false is left out. */
export function element(name, attributes, content = []) {
  const pairs = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const open = `<${name}${pairs.map(([key, value]) => ` ${key}="${escape(value)}"`).join('')}`;
  if (typeof content === 'string') return `${open}>\n${content}\n</${name}>`;
  const inside = content
    .filter(Boolean)
    .join('\n')
    .replace(/^(?= *<)/gm, ' ');
  return inside ? `${open}>\n${inside}\n</${name}>` : `${open}/>`;
}

const TYPES = { boolean: 'bool', number: 'int' };

export const properties = (values) =>
  values &&
  element(
    'properties',
    {},
    Object.entries(values).map(([name, value]) =>
      element('property', { name, type: TYPES[typeof value], value }),
    ),
  );

export const file = (name, attributes, children) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n${element(name, { version: '1.10', ...attributes }, children)}\n`;
