/** The command, arguments and options that start npm. On Windows it is a batch file, which only a shell can run. */
export const npmCommand = (args, options = {}) =>
  process.platform === 'win32'
    ? [`npm ${args.map((arg) => `"${arg}"`).join(' ')}`, [], { ...options, shell: true }]
    : ['npm', args, options];
