import { expect, test } from "../../support/fixtures.mjs";
import { serveViews } from "./show.mjs";

test("a long submenu is listed on request, and its entries run either way", async ({ home }) => {
  const { open } = await serveViews(home, {
    picker: `() => {
      const [chosen, choose] = useState("none");
      const submenu = (title, length) => h(ActionPanel.Submenu, { title }, Array.from({ length }, (_, n) =>
        h(Action, { title: "No. " + n, onAction: () => choose(title + n) })));
      return h(Detail, { markdown: chosen, actions: panel(submenu("Size", 2), submenu("Icon", 300)) });
    }`,
  });
  const picked = await open("picker", [{ action: "Icon > No. 250" }]);
  expect(picked).toMatchObject({
    markdown: "Icon250",
    actions: ["Size > No. 0", "Size > No. 1"],
    submenus: { Icon: expect.stringMatching(/^300 entries/) },
  });
  const listed = await open("picker", [{ action: "Icon" }], { handle: picked.handle });
  expect([listed.actions.length, listed.actions.at(-1), listed.submenus]).toEqual([302, "Icon > No. 299", undefined]);
});
