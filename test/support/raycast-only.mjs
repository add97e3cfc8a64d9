/** The APIs that only Raycast's app has, for its stand-in. `tell` gets each use, and `hasPro` gives access to AI. */
export function raycastOnlyApis(tell, { hasPro = true }) {
  const used =
    (name, answer) =>
    async (...args) => {
      tell("lent", [name, ...args]);
      return answer;
    };

  function ask(prompt, { signal, ...options }) {
    tell("lent", ["ask", prompt, options]);
    let onData = () => {};
    const answer = new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => prompt === "ponder" && tell("lent", ["aborted"]));
      if (prompt === "quit") process.exit();
      if (prompt === "too much") return reject(new Error("You have used up your quota"));
      if (prompt === "ponder") return void setImmediate(() => onData("Hm"));
      setImmediate(() => {
        ["Re: ", prompt].forEach((chunk) => onData(chunk));
        resolve(`Re: ${prompt}`);
      });
    });
    return Object.assign(answer, { on: (_event, listener) => (onData = listener) });
  }

  const apis = {
    AI: { ask },
    BrowserExtension: { getTabs: used("getTabs", [{ id: 1 }]), getContent: used("getContent", "The page") },
    WindowManagement: {
      getActiveWindow: used("getActiveWindow", { id: "w" }),
      getDesktops: used("getDesktops", [{ id: "d" }]),
      getWindowsOnActiveDesktop: used("getWindowsOnActiveDesktop", [{ id: "w" }]),
      setWindowBounds: used("setWindowBounds"),
    },
    getSelectedText: used("getSelectedText", "Selected on the Mac"),
  };
  return { apis, canAccess: (api) => api !== apis.AI || hasPro };
}
