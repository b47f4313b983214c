import { fetchFile } from './fetch-file.js';

const toDataUrl = (blob: Blob): Promise<string> =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    // howler does not know a data URL whose type has parameters.
    reader.readAsDataURL(new Blob([blob], { type: 'audio/wav' }));
  });

/** The first of the alternatives that can be decoded, as a data URL. */
export async function loadSound([url, ...others]: readonly string[]): Promise<string> {
  try {
    const blob = await fetchFile(url);
    // Servers often answer a wrong path with a page, which only decoding shows up.
    if (typeof OfflineAudioContext === 'function')
      await new OfflineAudioContext(1, 1, 44100).decodeAudioData(await blob.arrayBuffer());
    return await toDataUrl(blob);
  } catch (error) {
    if (others.length === 0) throw error;
    return loadSound(others);
  }
}
