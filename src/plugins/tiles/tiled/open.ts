import { refuse } from '../files/refuse.js';
import type { Files } from '../files/files.js';
import { isFields, Item, shown } from './item.js';
import { fromXml } from './xml.js';

/** A field that tells each kind of file where it has no `type`, as before Tiled 1.0. */
const SIGNS = { map: 'layers', tileset: 'tilewidth', template: 'object' };

type Kind = keyof typeof SIGNS;

/** Reads a file in either form, whatever its name. It is parsed once, however often it is named. */
export async function open(files: Files, url: string, kind: Kind, from?: Item): Promise<Item> {
  const text = await files.text(url, from?.url, from?.place);
  return files.once(kind, url, () => parse(files, url, kind, text));
}

async function parse(files: Files, url: string, kind: Kind, text: string): Promise<Item> {
  if (!/^\s*[<{]/.test(text)) {
    const found = /\S/.test(text) ? 'is neither XML nor JSON' : 'is empty';
    refuse(url, '', `it ${found}. Save the ${kind} in one of those forms in Tiled.`);
  }
  const garbled = text.indexOf('\ufffd');
  if (garbled >= 0)
    files.warn(
      url,
      `line ${text.slice(0, garbled).split('\n').length}`,
      'a character is not UTF-8, and is lost. Save the file as UTF-8.',
    );
  const fields = /^\s*</.test(text) ? fromXml(text, url) : await files.json(url);
  if (!isFields(fields)) return refuse(url, '', `it is no Tiled ${kind}.`);
  if (fields.type === 'world' || (fields.type === undefined && (fields.maps ?? fields.patterns)))
    refuse(
      url,
      '',
      'it is a Tiled world. Name each of its maps in tiles({ maps }), and place them with add(name, { x, y }).',
    );
  if (fields.type === undefined ? !(SIGNS[kind] in fields) : fields.type !== kind) {
    const found = fields.type === undefined ? '' : `, but ${shown(fields.type)}`;
    refuse(url, '', `it is no Tiled ${kind}${found}. Check its path.`);
  }
  return new Item(fields, url);
}

/** The URL of a file that a field names. */
export function urlOf(files: Files, item: Item, name: string): string {
  const path = item.text(name);
  if (/^(:\/|qrc:|ext:)/.test(path) && !files.redirected(path))
    item.refuse(
      `"${path}" is a part of Tiled or of an extension, and no file. Use a copy that lies beside the map, or name one in tiles({ redirect }).`,
    );
  return files.locate(item.url, path);
}
