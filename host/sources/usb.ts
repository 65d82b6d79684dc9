// The serial ports on USB, from Linux's sysfs. `SerialPort.list` would start udevadm at every retry.
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";

export interface UsbPort {
  path: string;
  /** `vendor:product` in hexadecimal, as lsusb prints it. */
  id: string;
  /** Stays the same when the device comes back under another name: its serial number, or else its socket. */
  identity: string;
}

function describe(root: string, name: string): UsbPort[] {
  try {
    let usbInterface = realpathSync(join(root, "sys/class/tty", name, "device"));
    // An adapter's port lies one level below its interface.
    if (!existsSync(join(usbInterface, "bInterfaceNumber"))) usbInterface = dirname(usbInterface);
    const device = dirname(usbInterface);
    const read = (folder: string, file: string): string => readFileSync(join(folder, file), "utf8").trim();
    const id = `${read(device, "idVendor")}:${read(device, "idProduct")}`;
    const unit = existsSync(join(device, "serial")) ? read(device, "serial") : basename(device);
    const identity = `${id} ${unit} ${read(usbInterface, "bInterfaceNumber")}`;
    return [{ path: join(root, "dev", name), id, identity }];
  } catch {
    // Unplugged while it was being read.
    return [];
  }
}

/** `root` holds `sys` and `dev`. The ports of one device come in the order of their interfaces. */
export function listUsbPorts(root = "/"): UsbPort[] {
  const folder = join(root, "sys/class/tty");
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => /^tty(ACM|USB)\d+$/.test(name))
    .flatMap((name) => describe(root, name))
    .sort((a, b) => (a.identity < b.identity ? -1 : 1));
}
