import { normalPath } from '../../../../../protocol/path';
import { writeOutput } from '../../../document/output';
import type { Exporter } from '../../exporter';
import { storeExtract } from '../../store-extract';

/** A file that exists keeps all that it has. */
export const writeHdf5: Exporter = (extract, { file, options, job, warn, confirm }) =>
  writeOutput(
    file,
    {
      fill: (transaction) =>
        storeExtract(transaction, normalPath(options.name), extract, options, warn),
      beforeRename: () => Promise.resolve(confirm()),
    },
    job,
  );
