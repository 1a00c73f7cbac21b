import type { Settings } from '../../protocol/bridge';
import { showForm } from '../dialogs/dialogs';
import { CheckField, ChoiceField } from '../dialogs/fields';
import { changeSettings, useSettings } from './settings';

const COLOUR_MAPS = ['Viridis', 'Inferno', 'Magma', 'Plasma', 'Cividis', 'Turbo', 'Greys', 'RdBu'];

export async function showSettings(): Promise<void> {
  const { theme, order, colourMap, showStorage, reopensFiles } = useSettings.getState();
  await showForm({
    title: 'Settings',
    action: 'Apply',
    content: (
      <>
        <ChoiceField
          name="theme"
          label="Theme"
          initial={theme}
          options={[
            ['system', 'as the system'],
            ['light', 'light'],
            ['dark', 'dark'],
          ]}
        />
        <ChoiceField
          name="order"
          label="Order in the tree"
          initial={order}
          options={[
            ['natural', 'by name, with run_2 before run_10'],
            ['creation', 'by creation'],
          ]}
        />
        <ChoiceField
          name="colourMap"
          label="Colour map of new plots"
          initial={colourMap}
          options={COLOUR_MAPS.map((name) => [name, name])}
        />
        <CheckField name="showStorage" label="Show the datasets behind tables" isOn={showStorage} />
        <CheckField
          name="reopensFiles"
          label="Reopen windows, files and tabs at the start"
          isOn={reopensFiles}
        />
      </>
    ),
    submit: (answers) =>
      changeSettings({
        theme: answers.text('theme') as Settings['theme'],
        order: answers.text('order') as Settings['order'],
        colourMap: answers.text('colourMap'),
        showStorage: answers.checked('showStorage'),
        reopensFiles: answers.checked('reopensFiles'),
      }),
  });
}
