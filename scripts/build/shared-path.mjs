/**
 * Gives the chunks one shared `node:path`. esbuild would otherwise copy it for each file that imports
 * it, as an object of getters.
 */
export const sharedPath = {
  name: 'shared-path',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:path$/ }, ({ path, importer }) =>
      importer.includes('node_modules') ? undefined : { namespace: 'shared', path },
    );
    onLoad({ filter: /./, namespace: 'shared' }, ({ path }) => ({
      contents: `export default loadChunk('${path}');`,
    }));
  },
};
