/** The entry point of the engine's utility process. Its one argument is the recovery folder. */

import { Server, type Role } from './server';

const POLL_MS = 500;

/** As much of Electron's message ports as the engine needs, so that it imports none of Electron. */
interface Port {
  on(event: 'message', listener: (event: { data: unknown; ports: WindowPort[] }) => void): void;
  postMessage(message: unknown): void;
}

interface WindowPort extends Port {
  once(event: 'close', listener: () => void): void;
  start(): void;
}

const server = new Server(process.argv[2]);

function serve(port: Port, role: Role): () => void {
  const connection = server.connect(role, (message) => port.postMessage(message));

  port.on('message', ({ data, ports: [windowPort] }) => {
    if (role === 'host' && windowPort) {
      windowPort.once('close', serve(windowPort, 'window'));
      windowPort.start();
    } else {
      connection.receive(data);
    }
  });
  return () => connection.close();
}

function pollSoon(): void {
  setTimeout(() => void server.workspace.poll().finally(pollSoon), POLL_MS);
}

serve((process as unknown as { parentPort: Port }).parentPort, 'host');
pollSoon();
