/**
 * The entries, as they are written, of the object under one key of a valid JSON object. Aseprite's tags count frames
 * in that order, while `JSON.parse` puts the key "10" before "09" and keeps one of two equal keys.
 */
export function entriesAsWritten(text: string, key: string): [string, unknown][] {
  let entries: [string, unknown][] = [];
  let [depth, inside, string, name, start] = [0, false, '', '', -1];
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (sign === '"') {
      const from = at;
      while (text[++at] !== '"') if (text[at] === '\\') at++;
      if (depth <= 2) string = text.slice(from, at + 1);
    } else if (sign === ':' && depth === 1) {
      inside = JSON.parse(string) === key;
      if (inside) entries = [];
    } else if (inside && depth === 2) {
      if (sign === ':') [name, start] = [JSON.parse(string), at + 1];
      if ((sign === ',' || sign === '}') && start >= 0) {
        entries.push([name, JSON.parse(text.slice(start, at))]);
        start = -1;
      }
    }
    if (sign === '{' || sign === '[') depth++;
    if (sign === '}' || sign === ']') depth--;
  }
  return entries;
}
