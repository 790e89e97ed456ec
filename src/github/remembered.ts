/** Loads each key once, however many ask at the same time. A failure is not remembered. */
export function remembered<Key, Value>(load: (key: Key) => Promise<Value>): (key: Key) => Promise<Value> {
  const loads = new Map<Key, Promise<Value>>();
  return (key) => {
    const loading =
      loads.get(key) ??
      load(key).catch((error: unknown) => {
        loads.delete(key);
        throw error;
      });
    loads.set(key, loading);
    return loading;
  };
}
