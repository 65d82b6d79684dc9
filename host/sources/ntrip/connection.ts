import { connect, isIP, type Socket } from "node:net";
import { packageVersion } from "../../platform/package.js";
import { endpointText, type NtripAddress } from "../address.js";
import type { Connection } from "../reconnecting.js";
import { SilenceWatch } from "../silence.js";
import { readSocket } from "../socket.js";
import { NtripResponse } from "./response.js";

function requestText(address: NtripAddress, version: 1 | 2): string {
  const lines = [
    `GET /${address.mount} HTTP/1.${version - 1}`,
    `Host: ${endpointText(address)}`,
    // Casters tell NTRIP clients from browsers by this first word.
    `User-Agent: NTRIP tecsonde/${packageVersion()}`,
    "Accept: */*",
    "Connection: close",
  ];
  if (version === 2) lines.push("Ntrip-Version: Ntrip/2.0");
  if (address.credentials) lines.push(`Authorization: Basic ${Buffer.from(address.credentials).toString("base64")}`);
  return `${lines.join("\r\n")}\r\n\r\n`;
}

async function dial({ host, port, tls }: NtripAddress, ca?: Buffer): Promise<Socket> {
  if (!tls) return connect(port, host);
  return (await import("node:tls")).connect({ host, port, ca, servername: isIP(host) ? undefined : host });
}

/** Asks in version 2, which most version 1 casters answer too. One that does not is asked in version 1 at once. */
export function ntripConnection(address: NtripAddress, silenceMs: number, ca?: Buffer): Connection {
  const name = `${address.tls ? "ntrips" : "ntrip"}://${endpointText(address)}/${address.mount}`;
  const silence = new SilenceWatch(silenceMs);
  return async (listener, stop) => {
    let found = false;
    const onData = (data: Buffer): void => {
      if (!found) listener.onFound(name);
      found = true;
      silence.heard();
      listener.onBytes(data);
    };
    const ask = async (version: 1 | 2): Promise<never> => {
      const response = new NtripResponse(address.mount, onData);
      const socket = await dial(address, ca);
      let reached = false;
      socket.once(address.tls ? "secureConnect" : "connect", () => {
        reached = true;
        socket.write(requestText(address, version));
      });
      const reader = { name, silence, onData: (bytes: Buffer) => response.push(bytes), onEnd: () => response.end() };
      return readSocket(socket, reader, stop).catch((error) => {
        if (version === 2 && reached && !response.understood && !stop.aborted) return ask(1);
        throw error;
      });
    };
    return ask(2);
  };
}
