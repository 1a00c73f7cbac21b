import { expect } from '@playwright/test';
import type { Desk } from './desk';

function pixelIn({ x, y, width, height }, across: number, down: number): [number, number] {
  return [Math.round(x + across * width), Math.round(y + down * height)];
}

/** The plot in front. Places are shares of its area, from the top left. */
export function plotOf(desk: Desk) {
  const { page } = desk;

  /** After a change of layout, the canvas takes some frames to fit its area again. */
  async function box() {
    const fitted = await page.waitForFunction(() => {
      const canvas = document.querySelector('.plot-frame canvas');
      const [own, area] = [canvas, canvas?.closest('[class*=canvasArea]')].map((element) =>
        element?.getBoundingClientRect(),
      );
      const fits = (side) => own && area && Math.abs(own[side] - area[side]) < 1;
      return fits('width') && fits('height') && own.toJSON();
    });
    return fitted.jsonValue();
  }

  const point = async (across: number, down: number) => pixelIn(await box(), across, down);

  /** Red, green and blue along a row of the area, as the screen shows them. */
  async function row(down: number): Promise<number[][]> {
    const canvas = await box();
    const [x, y] = pixelIn(canvas, 0, down);
    return desk.app.evaluate(
      async ({ BrowserWindow }, area) => {
        const [window] = BrowserWindow.getAllWindows();
        const bytes = (await window.webContents.capturePage(area)).toBitmap();
        return Array.from({ length: area.width }, (_, at) =>
          [2, 1, 0].map((part) => bytes[4 * at + part]),
        );
      },
      { x, y, width: Math.floor(canvas.width), height: 1 },
    );
  }

  return {
    row,
    figure: page.locator('.plot-figure'),
    readout: page.getByRole('status', { name: 'Readout' }),
    note: page.locator('.plot-note'),
    choose: (label: string, option: string) =>
      page.getByRole('combobox', { name: label, exact: true }).selectOption(option),
    async ready() {
      await expect(page.locator('.plot[aria-busy=false] canvas').first()).toBeVisible();
    },
    async colour(across: number, down: number) {
      const colours = await row(down);
      return colours[Math.floor(across * colours.length)];
    },
    async hover(across: number, down: number) {
      await page.mouse.move(...(await point(across, down)));
    },
    async drag(from: [number, number], to: [number, number]) {
      await page.mouse.move(...(await point(...from)));
      await page.mouse.down();
      await page.mouse.move(...(await point(...to)), { steps: 2 });
      await page.mouse.up();
    },
  };
}
