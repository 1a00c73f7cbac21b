// npm run screenshots: draws the pictures of the manual, and the icon from its SVG.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../scripts/setup/locations.mjs';
import { launchDesk } from './e2e/launch';
import { plotOf } from './e2e/plot';

const userData = mkdtempSync(join(tmpdir(), 'h5desk-'));
const desk = await launchDesk({ userData });
const [{ page }, plot] = [desk, plotOf(desk)];

async function take(name: string, colorScheme: 'light' | 'dark') {
  await page.emulateMedia({ colorScheme });
  await page.waitForTimeout(1000);
  mkdirSync(join(root, 'docs/images'), { recursive: true });
  await page.screenshot({ path: join(root, `docs/images/${name}.png`) });
}

async function draw(svg: string) {
  const image = Object.assign(new Image(1024, 1024), { src: `data:image/svg+xml;base64,${svg}` });
  await image.decode();
  const canvas = Object.assign(document.createElement('canvas'), { width: 1024, height: 1024 });
  canvas.getContext('2d').drawImage(image, 0, 0, 1024, 1024);
  return canvas.toDataURL().split(',')[1];
}

try {
  const icon = await page.evaluate(draw, readFileSync(join(root, 'assets/icon.svg'), 'base64'));
  writeFileSync(join(root, 'assets/icon.png'), icon, 'base64');

  await desk.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].setSize(1280, 720),
  );
  await desk.button('Open the Sample').click();
  await desk.item('detector').getByText('detector').dblclick();
  await desk.item('weather').click();
  await page.locator('.filter-field').click();
  await page.locator('.filter-field textarea').waitFor();
  await page.keyboard.insertText('temperature > 24 & station == "Hill"');
  await desk.press('Enter');
  await page.getByRole('status', { name: 'Matches' }).getByText('matches').waitFor();
  await desk.type(2, 3, '61');
  await take('table', 'light');

  await desk.goToPath('/detector');
  await desk.menu('View', 'History and Jobs');
  await plot.ready();
  await plot.choose('Dragging', 'profile');
  await page.waitForTimeout(500);
  await plot.drag([0.02, 0.5], [0.98, 0.5]);
  await take('image', 'dark');
} finally {
  await desk.stop();
  rmSync(userData, { recursive: true, force: true });
}
