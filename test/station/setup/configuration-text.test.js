import { parse } from "smol-toml";
import t from "tap";
import { readProfiles } from "../../../dist/host/settings/boards.js";
import { configurationText } from "../../../dist/host/station/setup/configuration-text.js";

t.test("a new configuration turns the space-weather and health records on", async (t) => {
  const { records } = parse(configurationText(readProfiles("pi4", "")));
  t.same(records, ["tec", "zenith", "scint", "alert", "health"]);
});
