import { anndataColumn, anndataFrame } from './anndata/dataframe';
import { anndataMatrix } from './anndata/matrix';
import { anndataRecords } from './anndata/records';
import { matlabArray, matlabStruct } from './matlab/layouts';
import { netcdfVariable } from './netcdf/variable';
import { pandasLayouts } from './pandas/layouts';
import { pytablesLayouts } from './pytables/layouts';
import type { Layout } from './table';
import { amuseParticles } from './vaex/amuse';
import { vaexTable } from './vaex/layout';

/** The first that recognises an object is its layout. */
export const LAYOUTS: Layout[] = [
  ...pandasLayouts,
  ...pytablesLayouts,
  anndataFrame,
  anndataColumn,
  anndataMatrix,
  anndataRecords,
  matlabStruct,
  matlabArray,
  vaexTable,
  amuseParticles,
  netcdfVariable,
];
