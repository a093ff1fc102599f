import { readFile } from 'node:fs/promises';

const IN_MATH = 'abs acos asin ceil cos exp expm1 floor log1p max min pow round sin sqrt trunc';

/** Parts of @stdlib that only give what JavaScript has, after a search for it or in slower code. */
const BUILT_IN = {
  'array-float64': 'Float64Array',
  'array-uint8': 'Uint8Array',
  'array-uint16': 'Uint16Array',
  'array-uint32': 'Uint32Array',
  'assert-has-generator-support': '() => true',
  ...Object.fromEntries(
    IN_MATH.split(' ').map((name) => [`math-base-special-${name}`, `Math.${name}`]),
  ),
  'math-base-special-ln': 'Math.log',
  'utils-define-property': 'Object.defineProperty',
};

const REQUIRE = /^var (\w+) = require\( ('[^']+') \)(\.\w+)?;/gm;
const COMMENT = /\/\*[^]*?\*\//g;

const asImport = (_, name, from, member) =>
  member
    ? `import ${name}Module from ${from}; var ${name} = ${name}Module${member};`
    : `import ${name} from ${from};`;

function asModule(text, file) {
  const contents = text
    .replace(COMMENT, '')
    .replace(REQUIRE, asImport)
    .replace(/^module\.exports =/m, 'export default');
  if (/\brequire\(|\bexports\b/.test(contents)) throw new Error(`${file} has an unknown form.`);
  return contents;
}

/**
 * Our few distributions come in over 400 CommonJS files, and each would be a function to load and
 * call at start-up. As ES modules they share one scope, and their constants fold away.
 */
export const flatStdlib = {
  name: 'flat-stdlib',
  setup({ onLoad }) {
    onLoad({ filter: /@stdlib.*\.js$/ }, async ({ path: file }) => {
      const builtIn = BUILT_IN[/.*@stdlib[\\/]([\w-]+)/.exec(file)[1]];
      if (builtIn) return { contents: `export default ${builtIn};` };
      return { contents: asModule(await readFile(file, 'utf8'), file) };
    });
  },
};
