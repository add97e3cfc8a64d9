// What a spare worker practises on: the things that most tools do.
export default function tool(): object {
  console.log("Practising", {});
  return { loaded: ["@raycast/api", "node:fs/promises"].map((id) => typeof require(id)) };
}
