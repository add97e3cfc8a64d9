import { readdirSync } from "node:fs";
import { call, expect, test } from "../../support/fixtures.mjs";
import { serveViews } from "./show.mjs";

const SAVE = `{ actions: panel(h(Action.SubmitForm, { title: "Save", onSubmit: say })) }`;
const options = (values) => `${values}.map((value) => h(Form.Dropdown.Item, { key: value, value, title: value }))`;
const save = (values) => [{ values, action: "Save" }];

test("a form with an error or an impossible value is not submitted", async ({ home }) => {
  const { client, fail, heard } = await serveViews(home, {
    form: `() => {
      const [error, setError] = useState();
      const [digits, setDigits] = useState("");
      return h(Form, ${SAVE},
        h(Form.TextField, { id: "url", error, onChange: (url) => setError(URL.canParse(url) ? undefined : "Not a URL") }),
        h(Form.TextField, { id: "digits", value: digits, onChange: (text) => /^[\\d ]*$/.test(text) && setDigits(text.trim()) }),
        h(Form.DatePicker, { id: "due", min: new Date(2027, 0, 10, 15), max: new Date(2027, 11, 31) }),
        h(Form.FilePicker, { id: "file", allowMultipleSelection: false }));
    }`,
  });
  const file = home.config("tools.json");
  for (const [values, reason] of [
    [{ url: "nope" }, /not submitted.*"url": Not a URL/],
    [{ digits: "abc" }, /"digits": The command did not take/],
    [{ due: "2027-02-31" }, /is not a date/],
    [{ due: "5" }, /is not a date/],
    [{ due: "2027-01-09" }, /earliest date is 2027-01-10T15:00/],
    [{ due: "2028-01-01" }, /latest date/],
    [{ file: home.path("absent") }, /does not exist/],
    [{ file: home.config() }, /Expected a file/],
    [{ file: [file, file] }, /Expected one path/],
  ]) {
    expect(await fail("form", save(values))).toMatch(reason);
  }

  const [saved] = await heard("form", [{ values: { url: "nope" } }, ...save({ url: "a:b", due: "2027-01-10", file })]);
  expect(JSON.parse(saved)).toMatchObject({ url: "a:b", due: "2027-01-09T23:00:00.001Z", file: [file] });
  expect((await call(client, "a/cmd_form", { steps: save({ digits: "12 " }) })).notes[0]).toBe(
    'The command changed the value of "digits" to "12".',
  );
});

test("what the client gave is submitted, in whatever order, though one field fills in another", async ({ home }) => {
  const { heard } = await serveViews(home, {
    bookmark: `() => {
      const [title, setTitle] = useState("");
      return h(Form, ${SAVE},
        h(Form.TextField, { id: "title", value: title, onChange: setTitle }),
        h(Form.TextField, { id: "url", onChange: () => void setTimeout(setTitle, 30, "fetched") }),
        h(Form.TextField, { id: "note", value: "start" }));
    }`,
    cascade: `() => {
      const [team, setTeam] = useState();
      const [found, setFound] = useState([]);
      return h(Form, ${SAVE},
        h(Form.Dropdown, { id: "team", onChange: setTeam }, ${options('["a", "b"]')}),
        team && h(Form.Dropdown, { id: "lead" }, ${options("[team + 1, team + 2]")}),
        h(Form.Dropdown, { id: "city", onSearchTextChange: (text) => setFound([text]) }, ${options("found")}));
    }`,
  });
  const saved = async (name, steps) => JSON.parse((await heard(name, steps))[0]);
  const mine = { title: "mine", url: "u", note: "typed" };
  expect(await saved("bookmark", save(mine))).toEqual(mine);
  expect(await saved("bookmark", [{ values: { title: "mine" } }, ...save({ url: "u", note: "typed" })])).toEqual(mine);
  expect(await saved("bookmark", save({ url: "u" }))).toEqual({ title: "fetched", url: "u", note: "start" });

  const chosen = { city: "Oslo", lead: "b2", team: "b" };
  expect(await saved("cascade", save(chosen))).toEqual(chosen);
  expect(await saved("cascade", save({ team: "b" }))).toEqual({ team: "b", lead: "b1", city: "" });
});

test("storeValue restores what was submitted or picked, and never a password", async ({ home }) => {
  const { open, heard } = await serveViews(home, {
    form: `() => h(Form, ${SAVE},
      h(Form.TextField, { id: "user", storeValue: true }),
      h(Form.TextField, { id: "plain" }),
      h(Form.PasswordField, { id: "word", storeValue: true }),
      h(Form.Dropdown, { id: "size", storeValue: true, defaultValue: "s" }, ${options('["s", "l"]')}))`,
    list: `() => h(List, { searchBarAccessory: h(List.Dropdown, { storeValue: true, onChange: say }, ${options('["s", "l"]')}) })`,
  });
  await open("form", save({ user: "ann", plain: "x", word: "hunter22", size: "l" }));
  await open("form", [{ values: { user: "not submitted" } }]);
  expect((await open("form")).fields.map(({ value }) => value)).toEqual(["ann", "", "", "l"]);
  const stored = readdirSync(home.folder, { recursive: true }).filter((file) => /stored-values\/./.test(file));
  expect(stored.map((file) => home.read(home.path(file))).sort()).toEqual(['"ann"', '"l"']);

  expect([await heard("list", [{ dropdown: "l" }]), await heard("list")]).toEqual([["s", "l"], ["l"]]);
});

test("values may come as JSON text, and a number that would lose its digits is refused", async ({ home }) => {
  const { fail, heard } = await serveViews(home, {
    form: `() => h(Form, ${SAVE},
      h(Form.TextField, { id: "order" }),
      h(Form.Checkbox, { id: "paid", label: "Paid" }),
      h(Form.TagPicker, { id: "tags" }, ["a", "b"].map((value) => h(Form.TagPicker.Item, { key: value, value, title: value }))))`,
  });
  const [saved] = await heard("form", save({ order: 12, paid: "True", tags: '["a","b"]' }));
  expect(JSON.parse(saved)).toEqual({ order: "12", paid: true, tags: ["a", "b"] });
  for (const order of [JSON.parse("1234567890123456789"), 0.0000001])
    expect(await fail("form", save({ order }))).toMatch(/"order": This number .* Put it in quotes/);
});
