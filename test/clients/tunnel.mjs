import { once } from "node:events";
import { request } from "node:http";
import { createServer } from "node:https";
import { execa } from "execa";

/** A server whose public URL is a TLS proxy on loopback. Clients must trust the certificate in the file `authority`. */
export async function serveThroughTunnel(home) {
  const openssl = (command) => execa("openssl", command.split(" "), { cwd: home.folder });
  home.write(home.path("ca.cnf"), "[req]\ndistinguished_name=dn\n[dn]\n[ca]\nbasicConstraints=critical,CA:true\n");
  home.write(home.path("leaf.cnf"), "subjectAltName=DNS:localhost\nextendedKeyUsage=serverAuth\n");
  const NEW_KEY = "req -config ca.cnf -newkey rsa:2048 -nodes -sha256";
  await openssl(`${NEW_KEY} -x509 -extensions ca -days 1 -subj /CN=scratch -keyout ca.key -out ca.pem`);
  await openssl(`${NEW_KEY} -subj /CN=localhost -keyout leaf.key -out leaf.csr`);
  await openssl(
    "x509 -req -sha256 -in leaf.csr -CA ca.pem -CAkey ca.key -set_serial 1 -days 1 -extfile leaf.cnf -out leaf.pem",
  );

  const requests = [];
  const tls = { key: home.read(home.path("leaf.key")), cert: home.read(home.path("leaf.pem")) };
  const proxy = createServer(tls, (incoming, response) => {
    const { method, url: path } = incoming;
    const headers = { ...incoming.headers, "x-forwarded-for": "192.0.2.1", "x-forwarded-proto": "https" };
    const outgoing = request(local, { method, path, headers }, (answer) => {
      requests.push(`${method} ${path.split("?")[0]} ${answer.statusCode}`);
      response.writeHead(answer.statusCode, answer.headers).flushHeaders();
      answer.pipe(response);
    });
    incoming.pipe(outgoing.on("error", () => response.destroy()));
    response.on("close", () => outgoing.destroy());
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  home.onRemove(() => proxy.close().closeAllConnections());

  const origin = `https://localhost:${proxy.address().port}`;
  const local = await home.start(["--public-url", origin]);
  return { origin, local, requests, authority: home.path("ca.pem") };
}
