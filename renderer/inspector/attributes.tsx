import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';

import { grouped } from '../../protocol/quantities';
import { FaultMessage } from '../alerts/fault-message';
import { IconButton } from '../controls/icon-button';
import { useReply } from '../engine/use-reply';
import type { Tab } from '../tabs/tabs';
import { AttributeRow } from './attribute-row';
import { useNewAttribute } from './new-attribute';

const PORTION = 200;

export function Attributes({ tab }: { tab: Tab }): ReactNode {
  const { document, path } = tab;
  const { reply: attributes, fault } = useReply('readAttributes', { document, path });
  const { form, start, opener } = useNewAttribute(tab, attributes ?? []);
  const [shown, setShown] = useState(PORTION);

  return (
    <section className="attributes" aria-label="Attributes">
      <header ref={opener}>
        <h3 className="heading">Attributes</h3>
        {attributes && <IconButton icon={Plus} label="Add attribute" onClick={start} />}
      </header>
      {form}
      {fault && <FaultMessage fault={fault} document={document} />}
      {attributes?.length === 0 && !form && <p className="blank-value">None</p>}

      <ul>
        {attributes?.slice(0, shown).map((attribute) => (
          <AttributeRow key={attribute.name} tab={tab} attribute={attribute} />
        ))}
      </ul>
      {attributes && attributes.length > shown && (
        <button type="button" className="link" onClick={() => setShown(shown * 4)}>
          Show more of {grouped(attributes.length)}
        </button>
      )}
    </section>
  );
}
