// In a page, the dev server answers `import('./levels/' + n + '.js')` when it runs. A build must find the files
// beforehand, which vite does only for a template with simple values, so each such path is rewritten as one.
import { parseAst, Visitor } from 'vite';
import type { ESTree, Plugin } from 'vite';

/** Text, and the expressions between it. */
type Part = string | ESTree.Node;

function partsOf(node: ESTree.Node): Part[] {
  if (node.type === 'Literal' && typeof node.value === 'string') return [node.value];
  if (node.type === 'TemplateLiteral')
    return node.quasis.flatMap(({ value }, i) => [value.cooked ?? '', ...node.expressions.slice(i, i + 1)]);
  // Only the left side is opened: a sum on the right may be one of numbers.
  if (node.type === 'BinaryExpression' && node.operator === '+')
    return [
      ...partsOf(node.left),
      ...(node.right.type === 'BinaryExpression' ? [node.right] : partsOf(node.right)),
    ];
  return [node];
}

export const computedImports = (): Plugin => ({
  name: 'escapement:computed-imports',
  transform(source, id) {
    if (!/\bimport\s*\(/.test(source) || !/\.[cm]?[jt]sx?$/.test(id)) return undefined;
    let code = '';
    let done = 0;
    const spell = (part: Part): string =>
      typeof part === 'string'
        ? part.replace(/[`$\\]/g, '\\$&')
        : `\${String((${source.slice(part.start, part.end)}))}`;
    new Visitor({
      ImportExpression({ source: path }) {
        const parts = partsOf(path);
        if (
          parts.length < 2 ||
          path.start < done ||
          typeof parts[0] !== 'string' ||
          !/^\.\.?\//.test(parts[0])
        )
          return;
        const template = `\`${parts.map(spell).join('')}\``;
        // Lines stay where they were, and so the source map holds.
        const lost = source.slice(path.start, path.end).split('\n').length - template.split('\n').length;
        code += source.slice(done, path.start) + template + '\n'.repeat(Math.max(lost, 0));
        done = path.end;
      },
    }).visit(parseAst(source));
    return done === 0 ? undefined : { code: code + source.slice(done), map: null };
  },
});
