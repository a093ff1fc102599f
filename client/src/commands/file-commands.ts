import {
  CLIENT_COMMANDS,
  type AskedSetting,
  type FileEntry,
} from '../../../server/src/lsp/messages';
import type { FileSet } from '../files';
import { checkOverfitting, runAnalysis } from './analyses';
import { goToWinner } from './navigation';
import { analyseFile, askSetting, createTests, openReport } from './result-files';
import type { Commands, Services } from './services';
import { saveSettings, writeSettings } from './settings';
import { targetOf } from './targets';

/** The commands that act on result files, from the palette, a menu, a lens or a quick fix. */
export function fileCommands(services: Services): Commands {
  const onFiles =
    (command: (services: Services, files: FileSet) => unknown) =>
    async (args: readonly unknown[]) => {
      const files = await targetOf(args, services.pages.activeFiles);
      return files && command(services, files);
    };
  const analysis = (name?: string) => onFiles((_, files) => runAnalysis(services, files, name));

  return {
    'sharpeLens.analyseFile': onFiles(analyseFile),
    'sharpeLens.analyseFolder': onFiles(analyseFile),
    'sharpeLens.createTests': onFiles(createTests),
    [CLIENT_COMMANDS.openReport]: onFiles(openReport),
    [CLIENT_COMMANDS.goToWinner]: onFiles(goToWinner),
    [CLIENT_COMMANDS.saveSettings]: ([settings]) => saveSettings(String(settings)),
    [CLIENT_COMMANDS.giveSetting]: async ([uri, change]) => {
      await writeSettings(services.server, String(uri), change as FileEntry);
      await askSetting(services, String(uri));
    },
    [CLIENT_COMMANDS.askSetting]: ([uri, setting]) =>
      askSetting(services, String(uri), setting as AskedSetting | undefined),
    'sharpeLens.runAnalysis': analysis(),
    'sharpeLens.best': analysis('best'),
    'sharpeLens.overfitting': onFiles(checkOverfitting),
    'sharpeLens.compare': analysis('compare'),
    'sharpeLens.dominates': analysis('dominates'),
    'sharpeLens.ranking': analysis('ranking'),
    'sharpeLens.optimal': analysis('optimal'),
    'sharpeLens.trackRecord': analysis('track_record'),
    'sharpeLens.monitor': analysis('monitor'),
  };
}
