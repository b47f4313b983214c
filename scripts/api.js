// Reads the public API from the built type declarations, for the report and for the reference.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** Every entry point but the single file, which only repeats others. */
const ENTRIES = Object.fromEntries(
  Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports)
    .filter(([key, { types }]) => types && key !== './standalone')
    .map(([key, { types }]) => [`escapement${key.slice(1)}`, types]),
);
const printer = ts.createPrinter({ removeComments: true });

const textOf = (node) =>
  printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/\s+/g, ' ')
    .replace(/^(export |declare |abstract )+|;$/g, '')
    .replace(/import\("[^"]*"\)\./g, '');
const commentOf = (node) =>
  ts
    .getJSDocCommentsAndTags(node)
    .filter(ts.isJSDoc)
    .slice(-1)
    .map(({ comment }) => ts.getTextOfJSDocComment(comment) ?? '')
    .join('');
const isPublic = (node) =>
  node.name &&
  !ts.isPrivateIdentifier(node.name) &&
  !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

/** A getter and its setter read as one property. */
function describeMember(node, all) {
  if (!ts.isGetAccessor(node)) return textOf(node);
  const setter = all.find((other) => ts.isSetAccessor(other) && other.name.getText() === node.name.getText());
  const [reads, takes] = [node.type, setter?.parameters[0].type].map((type) => type && textOf(type));
  return `${setter ? '' : 'readonly '}${node.name.getText()}: ${reads}${setter && takes !== reads ? ` (set: ${takes})` : ''}`;
}

/** For each entry point, its items: `{ name, signature, comment, members, exported }`. Types that the exports lean on are included. */
export function readApi() {
  const program = ts.createProgram(Object.values(ENTRIES), {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
  });
  const checker = program.getTypeChecker();
  const resolve = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const seen = new Set();

  return Object.entries(ENTRIES).map(([entry, path]) => {
    const queue = [];
    const enqueue = (name, symbol, exported) =>
      seen.has(symbol) || (seen.add(symbol), queue.push({ name, symbol, exported }));
    function follow(node) {
      const target = ts.isTypeReferenceNode(node)
        ? node.typeName
        : ts.isExpressionWithTypeArguments(node)
          ? node.expression
          : ts.isImportTypeNode(node) && node.qualifier;
      const symbol =
        target && checker.getSymbolAtLocation(target) && resolve(checker.getSymbolAtLocation(target));
      if (
        symbol &&
        !(symbol.flags & ts.SymbolFlags.TypeParameter) &&
        !symbol.declarations[0].getSourceFile().fileName.includes('node_modules/')
      )
        enqueue(symbol.name, symbol, false);
      ts.forEachChild(node, follow);
    }
    const values = new Set();
    for (const symbol of checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(path)),
    )) {
      const target = resolve(symbol);
      if (!ts.isTypeOnlyImportOrExportDeclaration(symbol.declarations[0])) values.add(target);
      if (!(target.flags & ts.SymbolFlags.ValueModule)) enqueue(symbol.name, target, true);
      else
        for (const inner of checker.getExportsOfModule(target))
          enqueue(`${symbol.name}.${inner.name}`, resolve(inner), true);
    }
    const items = [];
    for (const { name, symbol, exported } of queue) {
      const [node] = symbol.declarations;
      const members =
        ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)
          ? node.members.filter(isPublic)
          : undefined;
      for (const part of members
        ? [...members, ...(node.heritageClauses ?? []), ...(node.typeParameters ?? [])]
        : [node])
        follow(part);
      const heading =
        members &&
        textOf(node)
          .replace(/^(.*?(?:>|\w)) \{ (?:#private|\}|\w+[?:(<\s]).*$/, '$1')
          .replace(/ \{ \}$/, '');
      items.push({
        name,
        exported,
        signature: heading
          ? values.has(symbol)
            ? heading
            : heading.replace(/^class/, 'interface')
          : `${ts.isVariableDeclaration(node) ? 'const ' : ''}${textOf(node)}`,
        comment: commentOf(node),
        members: (members ?? [])
          .filter((member) => !ts.isSetAccessor(member))
          .map((member) => ({ signature: describeMember(member, members), comment: commentOf(member) })),
        isClass: ts.isClassDeclaration(node),
      });
    }
    return { entry, items: items.sort((a, b) => a.name.localeCompare(b.name, 'en')) };
  });
}

export function formatReport(api) {
  const lines = ({ name, exported, signature, members }) => [
    `${exported ? 'export' : 'uses'} ${name}: ${signature}`,
    ...members.map((member) => `  ${member.signature}`),
  ];
  return `${api.flatMap(({ entry, items }) => [`# ${entry}`, ...items.flatMap(lines), '']).join('\n')}`;
}

export function formatReference(api) {
  const section = ({ name, exported, signature, comment, members }) =>
    [
      `### ${name}`,
      `\`\`\`text\n${signature}\n\`\`\``,
      comment,
      exported ? '' : 'This type is not exported by name.',
      members
        .map(
          (member) =>
            `- \`${member.signature}\`${member.comment && ` — ${member.comment.replace(/\s+/g, ' ')}`}`,
        )
        .join('\n'),
    ]
      .filter(Boolean)
      .join('\n\n');
  const index = (items) =>
    items
      .filter((item) => item.exported)
      .map(({ name }) => `[${name}](#${name.toLowerCase().replace('.', '')})`)
      .join(' · ');
  const parts = api.flatMap(({ entry, items }) => [`## ${entry}`, index(items), ...items.map(section)]);
  return `# API reference\n\nGenerated from the doc comments by \`npm run api\`. Edit those, and not this page.\n\n${parts.join('\n\n')}\n`;
}
