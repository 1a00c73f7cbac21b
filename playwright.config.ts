import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.test.ts',
  // Windows share one display, and so its keyboard focus and its clipboard.
  workers: 1,
  // Generous, since a wait ends as soon as its condition holds, and machines may be busy.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
});
