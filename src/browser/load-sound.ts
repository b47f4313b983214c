export async function loadSound([url, ...others]: readonly string[]): Promise<Blob> {
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    const blob = await response.blob();
    // Servers often answer a wrong path with a page, which only decoding shows up.
    if (typeof OfflineAudioContext === 'function')
      await new OfflineAudioContext(1, 1, 44100).decodeAudioData(await blob.arrayBuffer());
    return blob;
  } catch (error) {
    if (others.length === 0) throw error;
    return loadSound(others);
  }
}
