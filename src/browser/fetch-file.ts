/** The file at a URL. A data URL, as bundlers make of small files, is decoded here, since a page's policy may forbid fetching it. */
export async function fetchFile(url: string): Promise<Blob> {
  const [, type, base64, data] = /^data:([^,]*?)(;base64)?,(.*)$/is.exec(url) ?? [];
  if (data !== undefined) {
    if (!base64) return new Blob([data.replace(/(%[\da-f]{2})+/gi, decodeURIComponent)], { type });
    return new Blob(
      [Uint8Array.from(atob(decodeURIComponent(data)), (character) => character.charCodeAt(0))],
      { type },
    );
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.blob();
}
