// TMX, TSX and TX files are given the layout of their JSON forms, so that one reader serves both.
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { refuse } from '../files/refuse.js';
import { MAX_DEPTH } from './item.js';

type Draft = Record<string, unknown>;

const LAYERS = ['layer', 'objectgroup', 'imagelayer', 'group'];

const childrenOf = (element: XmlElement, name?: string): XmlElement[] =>
  element.children.filter(
    (child): child is XmlElement => child instanceof XmlElement && (name ?? child.name) === child.name,
  );

function append(draft: Draft, name: string, value: unknown): void {
  if (Array.isArray(draft[name])) draft[name].push(value);
  else draft[name] = [value];
}

/** The cells of a `data` or a `chunk`: text, or an element for each. */
const cellsOf = (element: XmlElement, encoding: string | undefined): unknown =>
  encoding ? element.text : childrenOf(element, 'tile').map(({ attributes }) => attributes.gid ?? 0);

function addData(layer: Draft, data: XmlElement): void {
  const { encoding, compression } = data.attributes;
  const chunks = childrenOf(data, 'chunk').map((chunk) => ({
    ...chunk.attributes,
    data: cellsOf(chunk, encoding),
  }));
  Object.assign(
    layer,
    { encoding, compression },
    chunks.length > 0 ? { chunks } : { data: cellsOf(data, encoding) },
  );
}

function addImage(owner: Draft, image: XmlElement): void {
  const { source, trans, width, height, format = 'png' } = image.attributes;
  const data = childrenOf(image, 'data').at(0);
  owner.image = source || (data && `data:image/${format};base64,${data.text}`);
  Object.assign(owner, { transparentcolor: trans, imagewidth: width, imageheight: height });
}

function convert(element: XmlElement, url: string, depth: number): Draft {
  if (depth > 3 * MAX_DEPTH)
    refuse(url, '', `its groups or properties nest more than ${MAX_DEPTH} deep. Flatten them.`);
  const draft: Draft = { ...element.attributes };
  const inner = (child: XmlElement): Draft => convert(child, url, depth + 1);
  for (const child of childrenOf(element)) {
    const { name } = child;
    if (name === 'data') addData(draft, child);
    else if (name === 'image') addImage(draft, child);
    else if (name === 'properties') draft.properties = childrenOf(child, 'property').map(inner);
    else if (name === 'animation') draft.animation = childrenOf(child, 'frame').map(inner);
    else if (name === 'item') append(draft, 'value', inner(child));
    else if (name === 'text') draft.text = { text: child.text };
    else if (['ellipse', 'capsule', 'point'].includes(name)) draft[name] = true;
    else if (name === 'polygon' || name === 'polyline')
      draft[name] = (child.attributes.points?.match(/\S+/g) ?? []).map((pair) => {
        const [x, ...y] = pair.split(',');
        return { x, y: y.join() };
      });
    else if (name === 'tileoffset' || name === 'grid' || ['template', 'tile'].includes(element.name))
      draft[name] = inner(child);
    else if (LAYERS.includes(name))
      append(draft, 'layers', { ...inner(child), type: name === 'layer' ? 'tilelayer' : name });
    else if (['tileset', 'tile', 'object'].includes(name)) append(draft, `${name}s`, inner(child));
  }
  // A value of several lines is the element's text.
  if (['property', 'item'].includes(element.name) && draft.type !== 'class' && draft.type !== 'list')
    draft.value ??= element.text;
  return draft;
}

/** The fields of a file's root, whose name is their `type`. */
export function fromXml(text: string, url: string): Draft {
  let root: XmlElement;
  try {
    root = parseXml(text.trimStart()).root as XmlElement;
  } catch (error) {
    const reason = (error as Error).message.split('\n')[0].slice(0, 200);
    return refuse(url, '', `it is not XML, or is cut short: ${reason}. Save it again in Tiled.`);
  }
  return { ...convert(root, url, 0), type: root.name };
}
