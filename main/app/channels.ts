import type { Channels } from '../../protocol/bridge';

export const channels: Channels = {
  operation: 'h5desk:operation',
  event: 'h5desk:event',
  port: 'h5desk:port',
};
