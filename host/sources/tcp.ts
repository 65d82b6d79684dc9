import { connect } from "node:net";
import { type Endpoint, endpointText } from "./address.js";
import type { Connection } from "./reconnecting.js";
import { SilenceWatch } from "./silence.js";
import { readSocket } from "./socket.js";

/** Only listens: the port may be shared with other programs, which own the receiver's settings. */
export function tcpConnection(endpoint: Endpoint, silenceMs: number): Connection {
  const name = `tcp://${endpointText(endpoint)}`;
  const silence = new SilenceWatch(silenceMs);
  return (listener, stop) => {
    let found = false;
    const onData = (chunk: Buffer): undefined => {
      if (!found) listener.onFound(name);
      found = true;
      silence.heard();
      listener.onBytes(chunk);
    };
    return readSocket(connect(endpoint.port, endpoint.host), { name, silence, onData }, stop);
  };
}
