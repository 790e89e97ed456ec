import { BroadcastChannel } from "node:worker_threads";

/**
 * Sends a free worker to the jobs table. Which job it takes is decided there, when it arrives, so a call
 * that is lost or repeated costs only time.
 */
export interface Dispatcher {
  /** Says that there may be work. */
  call(): void;
  /** Answers calls with `serve`, which never rejects, at most this many at once. */
  listen(serve: () => Promise<void>, concurrency: number): void;
  ping(): Promise<void>;
  /** Answers no more calls. Making them still works. */
  stopListening(): Promise<void>;
  close(): Promise<void>;
}

/** Calls reach every thread of this process whose dispatcher has the same name. */
export function localDispatcher(name: string): Dispatcher {
  const channel = new BroadcastChannel(name);
  let isOpen = true;
  let listener: { readonly serve: () => Promise<void>; readonly concurrency: number } | undefined;
  let serving = 0;
  let isCalled = false;

  function answer(): void {
    if (!isCalled || !listener || serving >= listener.concurrency) return;
    isCalled = false;
    serving++;
    void listener.serve().finally(() => {
      serving--;
      answer();
    });
  }

  function hear(): void {
    isCalled = true;
    answer();
  }
  channel.onmessage = hear;
  channel.unref();

  return {
    call() {
      hear();
      if (isOpen) channel.postMessage(null);
    },
    listen(serve, concurrency) {
      listener = { serve, concurrency };
    },
    ping: () => Promise.resolve(),
    stopListening() {
      listener = undefined;
      return Promise.resolve();
    },
    close() {
      isOpen = false;
      channel.close();
      return Promise.resolve();
    },
  };
}
