// Writes Raycast's export in each reported layout, from made-up data.
import { createCipheriv, createHash, randomBytes, scryptSync } from "node:crypto";
import { gzipSync } from "node:zlib";

const pack = (data) => gzipSync(Buffer.isBuffer(data) ? data : JSON.stringify(data), { level: 1 });

function seal(plain, passphrase, ivBytes) {
  const [salt, iv] = [randomBytes(16), randomBytes(ivBytes)];
  const cipher = createCipheriv("aes-256-gcm", scryptSync(passphrase, salt, 32), iv);
  const body = Buffer.concat([cipher.update(plain), cipher.final()]);
  return { body, tag: cipher.getAuthTag(), encryption: { salt: salt.toString("hex"), iv: iv.toString("hex") } };
}

export function framed(payload, passphrase, schemaVersion = 3) {
  const {
    body = pack(payload),
    tag = Buffer.alloc(0),
    encryption,
  } = passphrase ? seal(pack(payload), passphrase, 16) : {};
  const header = pack({ schemaVersion, appVersion: "2.1.0", encryption });
  const length = Buffer.alloc(4);
  length.writeUInt32LE(header.length);
  return Buffer.concat([Buffer.from("RAYCFG3\n"), length, header, body, tag]);
}

export function wrapped(payload, passphrase, schemaVersion) {
  const plain = schemaVersion === 1 ? Buffer.from(JSON.stringify(payload)) : pack(payload);
  const { body = plain, tag, encryption } = passphrase ? seal(plain, passphrase, 12) : {};
  const header = { schemaVersion, encryption: encryption && { ...encryption, authTag: tag.toString("hex") } };
  return pack({ data: body.toString("hex"), ...header });
}

export function classic(payload, passphrase) {
  if (!passphrase) return pack(payload);
  const iv = randomBytes(16);
  const cipher = createCipheriv("aes-256-cbc", createHash("sha256").update(passphrase).digest(), iv);
  return Buffer.concat([iv, cipher.update(pack(payload)), cipher.final()]);
}

/** `extensions` is `{ name: { values, commands: { name: values } } }`. */
export function payloadOf(generation, extensions) {
  const all = Object.entries(extensions).map(([name, one]) => ({ name, uuid: `uuid-${name}`, commands: {}, ...one }));
  const prefs = (values = {}) => Object.entries(values).map(([name, value]) => ({ name, type: "textfield", value }));
  const history = [{ text: 'private \\" "settings": {"commands": [' }];
  const tokens = [{ accessToken: "private-token" }];
  if (generation === 1) {
    const extensions = all.map(({ name, values, commands }) => ({
      name,
      owner: "someone",
      prefs: prefs(values),
      commands: Object.entries(commands).map(([name, own]) => ({ name, enabled: true, prefs: prefs(own) })),
      tokenSets: tokens,
    }));
    return { builtin_package_clipboardHistory: { history }, builtin_package_raycastExtensions: { extensions } };
  }
  return {
    clipboardHistory: { history },
    nodeExtensions: { extensions: all.map(({ name, uuid }) => ({ uuid, name, author: "someone" })) },
    settings: {
      nodeExtensions: all.map(({ uuid, values }) => ({ id: `e:n:${uuid}`, meta: values, oauthTokens: tokens })),
      commands: all.flatMap(({ uuid, commands }) =>
        Object.entries(commands).map(([name, meta]) => ({ id: `c:n:${uuid}::-::${name}`, enabled: true, meta })),
      ),
    },
  };
}
