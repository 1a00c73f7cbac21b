import './inspector.css';

import { Fragment, type ReactNode } from 'react';

import type { ObjectDescription } from '../../protocol/object';
import { displayName } from '../../protocol/path';
import { Message } from '../alerts/message';
import { useReply } from '../engine/use-reply';
import { EntryIcon } from '../objects/entry-icon';
import { kindText } from '../objects/entry-text';
import type { Tab } from '../tabs/tabs';
import { ReferenceLink } from '../values/reference-link';
import { Attributes } from './attributes';

function Facts({ document, facts }: { document: string; facts: ObjectDescription['facts'] }) {
  return (
    <dl className="facts">
      {facts.map(({ name, text, path }, index) => (
        <Fragment key={index}>
          <dt>{name}</dt>
          <dd className="selectable">
            {path === undefined ? (
              displayName(text)
            ) : (
              <ReferenceLink document={document} reference={{ path }}>
                {displayName(text)}
              </ReferenceLink>
            )}
          </dd>
        </Fragment>
      ))}
    </dl>
  );
}

export function Inspector({ tab }: { tab: Tab }): ReactNode {
  const { document, path } = tab;
  const { reply: object } = useReply('describe', { document, path });
  if (!object) return null;

  return (
    <>
      <header className="inspector-title">
        <EntryIcon entry={object} />
        <h2 className="truncated" title={displayName(path)}>
          {displayName(path)}
        </h2>
        <span className="entry-target truncated">{kindText(object)}</span>
      </header>

      <div className="inspector-body">
        {object.warnings.map((text) => (
          <Message key={text} tone="warning" text={text} />
        ))}
        {object.facts.length > 0 && <Facts document={document} facts={object.facts} />}
        {object.kind !== 'broken' && <Attributes tab={tab} />}
      </div>
    </>
  );
}
