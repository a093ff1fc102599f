/**
 * What libraries import for features that we never use, and what stands in for it. Each brings in
 * parts of Node, such as its streams and networking, that take milliseconds to load.
 */
const UNUSED = [
  { library: 'commander', name: 'node:child_process', standIn: '' },
  { library: '@stdlib', name: 'debug', standIn: 'export default () => () => {};' },
  { library: 'lru-cache', name: './perf.js', standIn: 'export const defaultPerf = Date;' },
  {
    library: 'lru-cache',
    name: 'node:diagnostics_channel',
    standIn: 'export const channel = () => ({ hasSubscribers: false }), tracingChannel = channel;',
  },
];

export const unusedImports = {
  name: 'unused-imports',
  setup({ onResolve, onLoad }) {
    for (const { library, name, standIn } of UNUSED) {
      const filter = new RegExp(`^${name}$`);
      onResolve({ filter }, ({ importer }) =>
        importer.includes(library) ? { namespace: 'unused', path: name } : undefined,
      );
      onLoad({ filter, namespace: 'unused' }, () => ({ contents: standIn }));
    }
  },
};
