import { once } from "node:events";
import { createServer } from "node:https";
import { createServer as createTcpServer } from "node:net";
import { execa } from "execa";
import { expect, mockServer, result, test } from "../support/fixtures.mjs";

// What these tests expect depends on the Node that runs them.
const can = (flag) => process.allowedNodeEnvironmentFlags.has(flag);

/** What `fetch` and the older modules each get. */
const get = ({ url }) =>
  Promise.all([
    fetch(url).then(
      (response) => response.text(),
      (error) => error.cause.code,
    ),
    new Promise((resolve) =>
      require(url.split(":")[0])
        .get(url, (response) => resolve(require("stream/consumers").text(response)))
        .on("error", (error) => resolve(error.code)),
    ),
  ]);

async function finding(home, subject, env) {
  const { findings } = JSON.parse((await home.cli(["doctor", "--json"], { env })).stdout);
  return findings.find((one) => one.subject === subject);
}

async function listen(home, server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  home.onRemove(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}

// On a Mac, the system's certificates are the Keychain's, which a test must not change.
test.skipIf(process.platform === "darwin")(
  "tools trust the system's certificates, or doctor warns",
  async ({ home }) => {
    const [key, cert] = [home.path("key.pem"), home.path("cert.pem")];
    const subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"];
    await execa("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", cert, ...subject]);
    const server = createServer({ key: home.read(key), cert: home.read(cert) }, (_, response) =>
      response.end("trusted"),
    );
    const url = `https://${await listen(home, server)}`;

    home.invent("a", { get });
    const seen = async (env) => result(await home.stdio({ env }), "a/get", { url });
    const refused = Array(2).fill("DEPTH_ZERO_SELF_SIGNED_CERT");
    expect(await seen({})).toEqual(refused);
    expect(await seen({ SSL_CERT_FILE: cert })).toEqual(can("--use-system-ca") ? ["trusted", "trusted"] : refused);
    expect(await seen({ NODE_EXTRA_CA_CERTS: cert })).toEqual(["trusted", "trusted"]);
    expect((await finding(home, "Certificates")).level).toBe(can("--use-system-ca") ? "ok" : "warning");
  },
);

test("tools follow the proxy variables, or doctor warns", async ({ home }) => {
  const answer = (socket) =>
    socket
      .on("error", () => {})
      .on("data", (request) => {
        if (String(request).startsWith("CONNECT")) socket.write("HTTP/1.1 200 OK\r\n\r\n");
        else socket.end("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 7\r\n\r\nproxied");
      });
  const proxy = `user:PASSWORD@${await listen(home, createTcpServer(answer))}`;
  const { url } = await mockServer(home, () => "direct");
  const thread = () => require("worker_threads").threadId;
  home.invent("a", { get, thread });

  const client = await home.stdio({ env: { HTTP_PROXY: proxy, NO_PROXY: "other.test" } });
  const id = await result(client, "a/thread");
  await expect.poll(() => result(client, "a/thread")).toBe(id);
  expect(await result(client, "a/get", { url })).toEqual(Array(2).fill(can("--use-env-proxy") ? "proxied" : "direct"));
  for (const env of [{ HTTP_PROXY: proxy }, { http_proxy: `socks5://${proxy}`, NO_PROXY: "other.test" }])
    expect(await result(await home.stdio({ env }), "a/get", { url })).toEqual(["direct", "direct"]);

  const findings = [
    await finding(home, "Proxy", { HTTP_PROXY: proxy }),
    await finding(home, "Proxy", { HTTP_PROXY: `socks5://${proxy}` }),
    await home.start().then(() => finding(home, "Proxy", { HTTP_PROXY: proxy })),
  ];
  expect(findings.map(({ message }) => message)).toEqual(
    [
      ...(can("--use-env-proxy") ? ["tools follow HTTP_PROXY", "cannot use the address"] : ["ignores", "ignores"]),
      "the server was started without HTTP_PROXY",
    ].map((words) => expect.stringContaining(words)),
  );
  expect(JSON.stringify(findings)).not.toContain("PASSWORD");
});
