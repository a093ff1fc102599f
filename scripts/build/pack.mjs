// Splitting leaves what every check needs in some fifty chunks. As one module they load in half the
// time, since they no longer export and import thousands of names among themselves.
import path from 'node:path';
import { build } from 'esbuild';

export const nameOf = (file) => `./${path.basename(file)}`;

/** The chunk of a source file, and all that it imports. */
export function chunksLoadedBy(source, { metafile: { outputs } }) {
  const files = new Set(Object.keys(outputs).filter((file) => outputs[file].entryPoint === source));
  for (const file of files)
    for (const { path: imported, kind, external } of outputs[file].imports)
      if (kind === 'import-statement' && !external) files.add(imported);
  return [...files].map(nameOf);
}

/** A module whose `exportsOf[name]()` gives what that chunk exports, for the chunks outside it. */
function indexOf(names, { outputs }) {
  const members = Object.keys(outputs).filter((file) => names.includes(nameOf(file)));
  const imports = members.map((file, k) => `import * as chunk${k} from '${nameOf(file)}';`);
  const getters = members.map((file, k) => {
    const fields = outputs[file].exports.map((name) => `${name}: chunk${k}.${name}`);
    return `'${nameOf(file)}': () => ({ ${fields} })`;
  });
  return `${imports.join('\n')}\nexport const exportsOf = { ${getters} };`;
}

/** The named chunks as the text of one module. */
export async function pack(names, { outputFiles, metafile }) {
  const texts = new Map(outputFiles.map((file) => [nameOf(file.path), file.text]));
  const fromMemory = {
    name: 'chunks',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /./ }, ({ path: name, kind }) =>
        kind === 'import-statement' && names.includes(name)
          ? { path: name, namespace: 'chunk' }
          : { external: true },
      );
      onLoad({ filter: /./ }, ({ path: name }) => ({ contents: texts.get(name) }));
    },
  };
  const packed = await build({
    stdin: { contents: indexOf(names, metafile) },
    bundle: true,
    format: 'esm',
    platform: 'node',
    plugins: [fromMemory],
    write: false,
  });
  return packed.outputFiles[0].text;
}
