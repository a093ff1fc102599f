/** What the engine imports from libraries that most checks never call. */
const LAZY = {
  'ml-matrix': ['EigenvalueDecomposition', 'Matrix', 'QrDecomposition'],
  'lib-r-math.js': ['dbeta', 'dpois', 'pchisq'],
  'jsonc-parser': [
    'createScanner',
    'findNodeAtLocation',
    'parseTree',
    'printParseErrorCode',
    'visit',
  ],
  'fastest-levenshtein': ['distance'],
  jstat: ['default'],
  picomatch: ['default'],
};

const chunkOf = (library) => `library-${library.replace(/\W+/g, '-')}`;

export const LIBRARY_ENTRIES = Object.fromEntries(
  Object.keys(LAZY).map((library) => [chunkOf(library), `library:${library}`]),
);

const STAND_IN = `export const standIn = (load) => {
  let real;
  const loaded = () => (real ??= load());
  return new Proxy(function () {}, {
    apply: (_, self, args) => Reflect.apply(loaded(), self, args),
    construct: (_, args) => Reflect.construct(loaded(), args),
    get: (_, key) => loaded()[key],
  });
};`;

function standInsFor(library) {
  const exports = LAZY[library].map(
    (name, index) =>
      `const a${index} = /* @__PURE__ */ standIn(() => loadChunk('./${chunkOf(library)}.js').${name});
       export { a${index} as ${name} };`,
  );
  return ["import { standIn } from 'stand-in:';", ...exports].join('\n');
}

/**
 * Puts each library in a chunk that loads on its first call. Statistics are synchronous, so they
 * cannot use `import()`. A name that is missing above fails the build.
 */
export const lazyLibraries = (root) => ({
  name: 'lazy-libraries',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(library|stand-in):/ }, ({ path }) => {
      const [namespace, library] = path.split(':');
      return { namespace, path: library || 'helper' };
    });
    onResolve({ filter: /^[^.]/, namespace: 'file' }, ({ path, importer }) =>
      Object.hasOwn(LAZY, path) && !importer.includes('node_modules')
        ? { namespace: 'stand-in', path }
        : undefined,
    );
    onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: path === 'helper' ? STAND_IN : standInsFor(path),
    }));
    onLoad({ filter: /./, namespace: 'library' }, ({ path }) => ({
      contents: `export { ${LAZY[path]} } from '${path}';`,
      resolveDir: root,
    }));
  },
});
