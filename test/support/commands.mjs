/** Installs an extension of commands, and turns on all but those in `off`. A function is a view. */
export function withCommands(home, commands, { name = "a", off = [], settings, tools = {}, ...manifest } = {}) {
  const on = Object.keys(commands).filter((command) => !off.includes(command));
  home.exposed = { ...home.exposed, [name]: { commands: on, ...settings } };
  return home.invent(name, tools, { commands, ...manifest }).setTools({ extensions: home.exposed });
}

export const noView = (run, manifest) => ({ mode: "no-view", run, ...manifest });
