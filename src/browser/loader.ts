import type { ImageSizes } from '../components/shape.js';
import { EscapementError, messageOf, show } from '../errors/error.js';
import { toImageAsset } from '../game/assets.js';
import type { Assets } from '../game/assets.js';
import { isLfsPointer } from '../math/text.js';
import { fetchFile } from './fetch-file.js';
import { loadImage } from './load-image.js';
import type { LoadedImage } from './load-image.js';
import { loadSound } from './load-sound.js';

/** A manifest, loaded. */
export interface Loaded {
  /** In the manifest's order. */
  readonly images: readonly LoadedImage[];
  readonly imageSizes: ImageSizes;
  /** Sounds are only fetched here, so that howler can wait until after the first frame. */
  readonly sounds: ReadonlyMap<string, string>;
  readonly fonts: readonly FontFace[];
}

/** A browser says only that it could not decode such a file. */
async function holdsLfsPointer(url: string): Promise<boolean> {
  const file = url.startsWith('painted:') ? undefined : await fetchFile(url).catch(() => undefined);
  return file !== undefined && isLfsPointer(await file.slice(0, 32).text());
}

/** Loads everything, and shows a bar in `frame` meanwhile. */
export async function loadAssets(
  { images = {}, sounds = {}, fonts = {} }: Assets,
  frame: HTMLElement,
): Promise<Loaded> {
  const bar = document.createElement('progress');
  bar.max = [images, sounds, fonts].flatMap(Object.keys).length;
  bar.value = 0;
  bar.setAttribute('aria-label', 'Loading');
  bar.style.cssText = 'position:absolute;inset:0;margin:auto;width:40%;accent-color:#f5b942;z-index:1';
  const all = <Source, Result>(
    kind: string,
    entries: [string, Source][],
    load: (source: Source, name: string) => Promise<Result>,
  ): Promise<(readonly [string, Result])[]> =>
    Promise.all(
      entries.map(async ([name, source]) => {
        try {
          const result = await load(source, name);
          bar.value++;
          return [name, result] as const;
        } catch (cause) {
          const from = [source]
            .flat()
            .map((url) => String(url).slice(0, 300))
            .join(' or ');
          const reason = messageOf(cause).replace(/\.$/, '');
          const remedy = (await holdsLfsPointer(String([source].flat()[0])))
            ? 'It is a Git LFS pointer, and not the file itself. Get that with `git lfs pull`.'
            : 'Check the URL and the file.';
          throw new EscapementError(
            'asset-failed',
            `mount: could not load the ${kind} ${show(name)} from ${from} (${reason}). ${remedy}`,
            { cause },
          );
        }
      }),
    );
  frame.append(bar);
  try {
    const [pictures, blobs, faces] = await Promise.all([
      all(
        'image',
        Object.entries(images).map(([name, asset]) => [name, toImageAsset(asset).url]),
        (_, name) => loadImage(toImageAsset(images[name])),
      ),
      all('sound', Object.entries(sounds), (urls) => loadSound([urls].flat())),
      all('font', Object.entries(fonts), async (url, name) =>
        new FontFace(
          name,
          /^data:/i.test(url) ? await (await fetchFile(url)).arrayBuffer() : `url(${JSON.stringify(url)})`,
        ).load(),
      ),
    ]);
    return {
      images: pictures.map(([, image]) => image),
      imageSizes: Object.fromEntries(pictures.map(([name, image]) => [name, image.size])),
      sounds: new Map(blobs),
      fonts: faces.map(([, face]) => face),
    };
  } finally {
    bar.remove();
  }
}
