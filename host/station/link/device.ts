// Which device to open: the one that was named, the same receiver under a new name, or a known receiver on USB.
import { existsSync, realpathSync } from "node:fs";
import { alternatives, makeOfUsbId, PROTOCOLS } from "../../protocols/registry.js";
import { listUsbPorts, type UsbPort } from "../../sources/usb.js";

export interface Device {
  path: string;
  usb?: UsbPort;
}

function resolved(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

export class DeviceFinder {
  private identity?: string;

  /** `root` holds `sys` and `dev`. */
  constructor(
    private readonly named: string | undefined,
    private readonly root?: string,
  ) {}

  /** The best first. There is at least one, or it throws. */
  candidates(): Device[] {
    const ports = listUsbPorts(this.root);
    const same = ports.filter(({ identity }) => identity === this.identity).map((usb) => ({ path: usb.path, usb }));
    if (this.named !== undefined) {
      const target = resolved(this.named);
      const usb = ports.find(({ path }) => resolved(path) === target);
      // After a reset the name may be gone, or belong to another device such as a modem.
      const moved = same.length > 0 && (!existsSync(target) || usb?.identity !== this.identity);
      return moved ? same : [{ path: this.named, usb }];
    }
    const others = ports.filter(({ id, identity }) => makeOfUsbId(id) && identity !== this.identity);
    const found = [...same, ...others.map((usb) => ({ path: usb.path, usb }))];
    if (found.length > 0) return found;
    const names = alternatives(PROTOCOLS.flatMap(({ make }) => make?.name ?? []));
    const advice = ports.length > 0 ? ports.map(({ path }) => path).join(" or ") : "/dev/serial0";
    throw new Error(
      `no ${names} receiver is on USB; waiting for one. For a UART or an adapter, name the device, such as ${advice}`,
    );
  }

  /** A receiver answered there. */
  remember({ usb }: Device): void {
    this.identity = usb?.identity;
  }
}
