import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Adds a USB serial port to a copy of sysfs, and returns its device's path. */
export function addUsbPort(root, name, id, { socket = "1-1", serial, number = "00" } = {}) {
  const device = join(root, "sys/devices", socket);
  const usbInterface = join(device, `${socket}:1.${number}`);
  const port = name.startsWith("ttyUSB") ? join(usbInterface, name) : usbInterface;
  for (const folder of [port, join(root, "sys/class/tty", name), join(root, "dev")])
    mkdirSync(folder, { recursive: true });
  const [idVendor, idProduct] = id.split(":");
  for (const [file, text] of Object.entries({ idVendor, idProduct, serial }))
    if (text) writeFileSync(join(device, file), `${text}\n`);
  writeFileSync(join(usbInterface, "bInterfaceNumber"), `${number}\n`);
  symlinkSync(port, join(root, "sys/class/tty", name, "device"));
  return join(root, "dev", name);
}
