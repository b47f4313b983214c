// OBJ has no signature and its readers skip what they do not know, so any text would pass for an empty model.

/** The statements of the format, including those for free-form geometry and rendering that are skipped. */
const KEYWORDS = new Set(
  `v vt vn vp p l f g s mg o cstype deg bmat step curv curv2 surf parm trim hole scrv sp end con bevel c_interp d_interp
  lod usemtl mtllib usemap maplib shadow_obj trace_obj ctech stech call csh`.split(/\s+/),
);

/** How other files begin, after any comments. */
const FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^<(?:!doctype html|html|head|body)/i, 'an HTML page. Check the address that it came from'],
  [/^</, 'HTML or XML. Check the address that it came from, or export the model as OBJ'],
  [/^[{[]/, 'JSON, such as glTF. Export the model as OBJ'],
  [/^solid\b/i, 'an STL file. Export the model as OBJ'],
  [/^ply$/i, 'a PLY file. Export the model as OBJ'],
  [/^newmtl\s/, 'an MTL file, which holds only materials. Load the .obj file that came with it'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer. Get the real file with `git lfs pull`'],
];

export const isObjKeyword = (word: string): boolean => KEYWORDS.has(word);

/** What a file is and what to do about it, if its first statement is that of another format. */
export const otherFormat = (statement: string): string | undefined =>
  FORMATS.find(([pattern]) => pattern.test(statement))?.[1];
