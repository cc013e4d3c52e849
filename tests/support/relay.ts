// A relay on loopback in front of a test's own server. It delays and counts round trips, or breaks the connection at a chosen statement.
// It has a thread to itself, since the store holds up the test's thread while it waits.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { resolve } from 'node:path';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

const LATE_MS = 2500;

function relay({ port, reached, trips, roundTripMs }) {
  const delayed = (step) => (roundTripMs ? void setTimeout(step, roundTripMs / 2) : step());
  let trap;
  let refusing = false;
  function join(client) {
    if (refusing) return void client.destroy();
    const server = connect(port, '127.0.0.1');
    let fate;
    let answered = true;
    let isMonitor = false;
    for (const socket of [client, server]) socket.setNoDelay().on('error', () => undefined);
    client.on('close', () => fate === 'late' || delayed(() => server.destroy()));
    server.on('close', () => delayed(() => client.destroy()));
    function sprung() {
      if (fate !== 'silent') client.destroy();
      Atomics.store(reached, 0, 1);
    }
    function answer(data) {
      answered = true;
      client.write(data);
    }
    server.on('data', (data) => (fate ? sprung() : delayed(() => answer(data))));
    client.on('data', (data) => {
      if (fate) return;
      isMonitor ||= data.includes('LISTEN ');
      if (answered && !isMonitor) Atomics.add(trips, 0, 1);
      answered = false;
      if (!trap || !data.includes(trap.at)) return void delayed(() => server.write(data));
      ({ fate, refusing = false } = trap);
      trap = undefined;
      if (fate === 'late') setTimeout(() => server.end(data), LATE_MS);
      if (fate === 'lost' || fate === 'late') sprung();
      else if (fate === 'held') Atomics.store(reached, 0, 1);
      else server.write(data);
    });
  }
  parentPort.on('message', (order) => {
    [trap, refusing] = [order, false];
    Atomics.store(reached, 0, 0);
    parentPort.postMessage('set');
  });
  const listener = createServer(join).listen(0, '127.0.0.1', () => parentPort.postMessage(listener.address().port));
}

if (!isMainThread && workerData?.reached) relay(workerData);

export async function startRelay(port, roundTripMs = 0) {
  const trips = new Int32Array(new SharedArrayBuffer(4));
  const reached = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(resolve('tests/support/relay.ts'), {
    workerData: { port, reached, trips, roundTripMs },
    execArgv: [],
  });
  const [own] = await once(worker, 'message');
  async function order(trap) {
    worker.postMessage(trap);
    await once(worker, 'message');
  }
  return {
    through: (url) => url.replace(`:${port}/`, `:${own}/`),
    /**
     * Springs once, at the first statement that holds the text `at`. With `refusing`, no one can connect afterwards.
     * The client is cut off, and the statement is `lost`, run but `unanswered`, or run `late`. Or the client is left
     * waiting, and the statement is `held` back, or run while the relay stays `silent`.
     */
    trap: (at, fate, refusing = false) => order({ at, fate, refusing }),
    mend: () => order(undefined),
    sprung: () => Atomics.load(reached, 0) === 1,
    /**
     * How often, during `work`, a client sent something after hearing from the server. That takes in connecting, and leaves
     * out the monitor's connection, which no call waits for. Give the relay a delay, or a long request may count twice.
     */
    async roundTrips(work) {
      const before = Atomics.load(trips, 0);
      await work();
      return Atomics.load(trips, 0) - before;
    },
    close: () => worker.terminate(),
  };
}
