import { useNews } from '../alerts/alerts';
import { onTab, type Handler } from '../commands/handler';
import { afterDraft } from '../editing/draft';
import { host, resultOf } from '../host/host';
import { activeTab, changeTab, toolOf, type Tab } from '../tabs/tabs';
import { splitFile } from '../text/file-name';
import { useShownQuery } from '../sql/query';
import { useShownObject } from '../views/shown-object';
import { canPlot, showsPlot } from '../views/shows';
import { useShownPlot, type ShownPlot } from './plot-state';

export function tellOfFile(file: string | null): void {
  if (file !== null)
    useNews.setState({ news: { text: `Wrote ${splitFile(file).name}.`, warnings: [] } });
}

function onPlot(run: (plot: ShownPlot) => unknown): Handler {
  return () => {
    const { plot } = useShownPlot.getState();
    return plot && { run: () => run(plot) };
  };
}

/** Once the menu has gone, and without the marks of the pointer and the focus. */
async function picture(name: string, to: 'file' | 'clipboard'): Promise<string | null> {
  const figure = document.querySelector('.plot-figure');
  figure?.classList.add('posing');
  try {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    const { x = 0, y = 0, width = 1, height = 1 } = figure?.getBoundingClientRect() ?? {};
    return await resultOf(host.takePicture({ name, to, area: { x, y, width, height } }));
  } finally {
    figure?.classList.remove('posing');
  }
}

function plotCanShow(tab: Tab): boolean {
  const { object } = useShownObject.getState();
  return toolOf(tab)
    ? useShownQuery.getState().shown?.result !== undefined
    : object !== undefined && canPlot(tab, object);
}

export const plotCommands = {
  togglePlot: () => {
    const tab = activeTab();
    const checked = tab !== undefined && showsPlot(tab, useShownObject.getState().object);
    const action = onTab(
      ({ id }) => afterDraft(() => changeTab(id, { shows: checked ? 'values' : 'plot' })),
      plotCanShow,
      activeTab,
    )();
    return action && { ...action, checked };
  },
  savePlot: onPlot(async ({ name }) => tellOfFile(await picture(name, 'file'))),
  copyPlot: onPlot(({ name }) => picture(name, 'clipboard')),
  exportPlot: onPlot(({ exportValues }) => exportValues()),
} satisfies Record<string, Handler>;
