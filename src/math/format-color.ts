// Apart from color.ts, so that a back end's download has no table of names.

/** 0xRRGGBBAA as `#rrggbb`, or `#rrggbbaa` when translucent. */
export function formatColor(packed: number): string {
  const digits = (packed >>> 0).toString(16).padStart(8, '0');
  return `#${digits.endsWith('ff') ? digits.slice(0, 6) : digits}`;
}
