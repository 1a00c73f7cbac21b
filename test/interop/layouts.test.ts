import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../engine';
import { pythonModule } from '../python';
import { comparedIn, differencesIn, judgeTables } from './judge';

const scratch = scratchFolder();

describe('cat gives the table that its own library reads', () => {
  it.each([
    { what: 'pandas 3', library: 'pandas', maker: 'frames', environment: 'main', tables: 100 },
    { what: 'pandas 2', library: 'pandas', maker: 'frames', environment: 'vaex', tables: 90 },
    { what: 'PyTables', library: 'pytables', maker: 'pytables', environment: 'main', tables: 10 },
    { what: 'AnnData', library: 'anndata', maker: 'cells', environment: 'vaex', tables: 6 },
    { what: 'netCDF4', library: 'netcdf', maker: 'netcdf', environment: 'main', tables: 17 },
  ])('for $what', async ({ what, library, maker, environment, tables }) => {
    const file = join(scratch, `${what}.h5`);
    pythonModule(`makers.${maker}`, [file], { environment });

    const verdicts = await judgeTables(library, [file], scratch, environment);

    expect(differencesIn(verdicts)).toEqual([]);
    expect(Object.keys(verdicts).length).toBeGreaterThanOrEqual(tables);
  });

  it('for vaex', async () => {
    pythonModule('makers.vaex_frames', [scratch], { environment: 'vaex' });
    const files = ['little', 'big', 'version-1'].map((name) => join(scratch, `${name}.hdf5`));

    const verdicts = await judgeTables('vaex', files, scratch, 'vaex');

    expect(differencesIn(verdicts)).toEqual([]);
    expect(comparedIn(verdicts)).toBe(11 * (16 + 16 + 3));
  });
});
