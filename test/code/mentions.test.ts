import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mentionsIn, type Surroundings } from '../../server/src/code';
import { isResultFileName } from '../../server/src/readers/file-names';

const MODULES: Record<string, string> = {
  'config.py': 'from paths import ROOT\nOUT = ROOT / "out"\nEQUITY = OUT / "equity.csv"',
  'paths.py': 'import config\nROOT = Path(__file__).parent',
};

const surroundings: Surroundings = {
  isResultName: isResultFileName,
  async imported(_importer, relative) {
    const text = MODULES[relative.replace('pkg/', '')];
    return text ? { path: `/lib/${relative}`, cells: [{ languageId: 'python', text }] } : null;
  },
};

const find = (languageId: string, texts: string[], path = '/work/src/run.py') =>
  mentionsIn({ path, cells: texts.map((text) => ({ languageId, text })) }, surroundings);
const pathsIn = async (languageId: string, ...texts: string[]) =>
  (await find(languageId, texts)).flatMap(({ paths }) => paths).join(' ');

describe('Python', () => {
  test.each([
    ['df.to_csv("results/a.csv")  # "b.csv"', 'results/a.csv'],
    ['OUT = Path("results")\ndf.to_csv(OUT / "equity.csv")', 'results/equity.csv'],
    ['df.to_csv(os.path.join("out", "v" + "2", "a.csv"))', 'out/v2/a.csv'],
    ['NAME = "sma"\ndf.to_csv(f"out/{NAME}_{stamp}/{run:03d}.csv")', 'out/sma_*/*.csv'],
    ['df.to_csv(Path(__file__).resolve().parents[1] / "a.csv")', '/work/a.csv'],
    ['df.to_csv(join(dirname(abspath(__file__)), "..", "o", "a.csv"))', '/work/o/a.csv'],
    ['df.to_csv(Path(__file__).with_suffix(".parquet"))', '/work/src/run.parquet'],
    ['df.to_csv("o/%s_%03d.csv" % ("a", 1))', 'o/a_*.csv'],
    ['df.to_csv("o/{}_{b}.csv".format("a", b=x))', 'o/a_*.csv'],
    ['df.to_csv(now.strftime("runs/%Y%m%d/a.csv"))', 'runs/*/a.csv'],
    ['df.to_csv(r"out\\new.csv")', 'out/new.csv'],
    ['p = "a"\np = "b"\np += "/c.csv"', 'b/c.csv'],
    ['if x:\n  d = "a"\nelse:\n  d = "b"\nf(d + "/c.csv")', 'a/c.csv b/c.csv'],
    ['for n in ["a", "b"]:\n  df.to_csv(f"o/{n}.csv")', 'o/a.csv o/b.csv'],
    ['n = 1\nfor n, m in grid:\n  df.to_csv(f"o/{n}.csv")', 'o/*.csv'],
    ['n = 0\nwhile x:\n  n += 1\n  df.to_csv(f"o/{n}_{n + 1}.csv")', 'o/*_*.csv'],
    ['name = f"{x}_eq.csv"\ndf.to_csv(OUT / name)', '*/*_eq.csv'],
    ['def f():\n  df.to_csv(OUT / "a.csv")\nOUT = Path("o")', 'o/a.csv'],
    ['d = "o"\ndef f(d):\n  df.to_csv(d / "a.csv")', '*/a.csv'],
    ['def f(x, d):\n  x.to_csv(d + "/a.csv")\nf(df, "o")', 'o/a.csv'],
    ['def out(n):\n  return Path("o") / n\ndf.to_csv(out("a.csv"))', 'o/a.csv'],
    [
      'class A:\n  def __init__(self, d):\n    self.d = d\n  def f(self):\n    g(self.d + "/a.csv")\nA("o")',
      'o/a.csv',
    ],
    ['class Config:\n  out_dir: str = "o"\nf(f"{config.out_dir}/a.csv")', 'o/a.csv'],
    ['p.add_argument("-o", "--out-dir", default="o")\nf(Path(args.out_dir, "a.csv"))', 'o/a.csv'],
    ['C = {"to": {"dir": "o"}}\nf(C["to"]["dir"] + "/a.csv")', 'o/a.csv'],
    ['f(os.environ.get("OUT", "o") + "/a.csv")', 'o/a.csv'],
    ['d = "o"\nwith temporary() as d:\n  df.to_csv(f"{d}/a.csv")', '*/a.csv'],
    ['from config import (\n  X,  # Y\n  OUT as O,\n)\nf(O / "a.csv")', '/lib/out/a.csv'],
    ['from config import *\nf(OUT / "a.csv")', '/lib/out/a.csv'],
    ['from pkg import config as c\ndf.to_csv(c.EQUITY)', '/lib/out/equity.csv'],
    ['f(Path.home() / "o" / "a.csv")', '~/o/a.csv'],
    ['glob.glob("runs/*/a.csv")', 'runs/*/a.csv'],
    ['df.to_csv(f"{a}/{b}.csv"); get("https://x.org/a.csv"); f("a.png")', ''],
    ['def broken(:\n  pass\ndf.to_csv("a.csv")', 'a.csv'],
  ])('%j names %s', async (text, paths) => {
    expect(await pathsIn('python', text)).toBe(paths);
  });

  test.each([
    ['save("a.csv")\nos.chdir("o")\nsave("b.csv")', 'a.csv o/b.csv'],
    ['p = "a.csv"\nos.chdir(Path(__file__).parents[1])\nsave(p)', '/work/a.csv'],
    ['p = Path("a.csv").resolve()\nos.chdir("o")\nsave(p)', 'a.csv'],
    ['old = os.getcwd()\nos.chdir("o")\nos.chdir(old)\nsave("a.csv")', 'a.csv'],
    ['with chdir("o"):\n  save("a.csv")\nsave("b.csv")', 'o/a.csv b.csv'],
    ['if x:\n  os.chdir("..")\nsave("a.csv")', '../a.csv a.csv'],
    ['def f():\n  save("a.csv")\nf()\nos.chdir("o")', 'a.csv'],
    ['def f():\n  save("a.csv")\ndef g():\n  os.chdir("o")\ng()\nf()', 'o/a.csv'],
    ['save("a.csv")\n%cd ../o\nsave("b.csv")\n%cd $x\nsave("c.csv")', 'a.csv ../o/b.csv'],
    ['os.chdir(Path(x).resolve().parent)\nsave("a.csv")', ''],
    ['os.chdir(x)\nsave("a.csv")\nsave("/o/b.csv")', '/o/b.csv'],
  ])('%j changes directory, and names %s', async (text, paths) => {
    expect(await pathsIn('python', text)).toBe(paths);
  });

  test("a notebook's cells share their variables, whatever magics they hold", async () => {
    const cells = ['%matplotlib inline\nOUT = Path("o")', 'oops(', '!ls\ndf.to_csv(OUT / "a.csv")'];
    expect(await find('python', cells)).toEqual([
      {
        paths: ['o/a.csv'],
        span: { cell: 2, start: 14, end: 27 },
        writes: [{ cell: 2, start: 4, end: 28 }],
      },
    ]);
  });

  test('a path is one mention, however often it is passed on or printed', async () => {
    const text = 'p = OUT / "a.csv"\nprint(f"Saved {p}")\nread_csv(p)\nopen(str(p), "w")';
    const [first] = await find('python', [text]);
    expect(text.slice(first.span.start, first.span.end)).toBe('OUT / "a.csv"');
    expect(first.writes.map(({ start }) => text.slice(start))).toEqual(['open(str(p), "w")']);
    expect(await pathsIn('python', text)).toBe('*/a.csv');
  });

  test.each([
    ['C:\\me\\src\\run.py', 'C:/me/a.csv'],
    ['\\\\host\\share\\src\\run.py', '//host/share/a.csv'],
  ])('a script at %s finds its neighbours', async (path, found) => {
    const [{ paths }] = await find('python', ['Path(__file__).parent.parent / "a.csv"'], path);
    expect(paths).toEqual([found]);
  });
});

test.each([
  [
    'r',
    'out <- "results"\nwrite.csv(x, file.path(out, "a.csv"), row.names = FALSE)',
    'results/a.csv',
  ],
  [
    'r',
    'x |> readr::write_csv(file = paste0("runs/", -n, "_", id, ".csv")) # "b.csv"',
    'runs/*_*.csv',
  ],
  ['r', 'fwrite(x, paste("o", sprintf("%s.csv", "a"), sep = "/"))', 'o/a.csv'],
  ['r', 'setwd("~/p")\nwrite.csv(x, "a.csv")\nwrite.csv(x, here("b.csv"))', '~/p/a.csv b.csv'],
  ['r', 'setwd(dirname(rstudioapi::getSourceEditorContext()$path))\nf("a.csv")', '/work/src/a.csv'],
  ['javascript', 'process.chdir("o"); save(path.resolve("a.csv"))', 'o/a.csv'],
  ['r', 'n = "a"\nwrite_csv(x, here::here("o", glue("{n}_{m}.csv")))', 'o/a_*.csv'],
  ['r', 'n <- "a"\nfor (n in 1:9) {\n  write.csv(x, paste0("o/", n, ".csv"))\n}', 'o/*.csv'],
  ['r', 'f <- function(x, d = "o") {\n  write.csv(x, file.path(d, "a.csv"))\n}', 'o/a.csv'],
  [
    'javascript',
    'const d = path.join(__dirname, "o");\nwrite(`${d}/${id}.csv`); // "b.csv"',
    '/work/src/o/*.csv',
  ],
  [
    'typescript',
    'const n = "a";\nconst f = (n: string) => write({ to: "o/" + n + ".csv" });',
    'o/*.csv',
  ],
  ['typescript', 'const p: string = x ? "a.csv" : \'b.csv\';', 'a.csv b.csv'],
])('%s: %j names %s', async (language, text, paths) => {
  expect(await pathsIn(language, text)).toBe(paths);
});

test('unfinished code of any language gives mentions that lie within it', async () => {
  const pieces = `"a.csv" f"{x}/b.csv" x ( ) [ ] { } , = <- + / % . : => " def class for in if else
    function lambda return Path get add_argument format`.split(/\s+/);
  const code = fc.array(fc.constantFrom(...pieces, '\n', '\n  '), { maxLength: 30, size: 'max' });
  let found = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('python', 'r', 'javascript'),
      code,
      async (language, words) => {
        const text = words.join(' ');
        for (const { span } of await find(language, [text])) {
          expect(text.slice(span.start, span.end)).not.toBe('');
          found++;
        }
      },
    ),
    { seed: 1, numRuns: 1500 },
  );
  expect(found).toBeGreaterThan(300);
  expect(await pathsIn('r', '('.repeat(100_000))).toBe('');
});
