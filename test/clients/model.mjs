import { mockServer } from "../support/fixtures.mjs";

/**
 * A model on loopback that takes `steps` in turn. Each gets the results so far, by the steps' names, and gives the
 * next call as `{ name, input }`. `seen` holds what the client has shown the model.
 */
export async function mockModel(home, dialect, steps) {
  const names = Object.keys(steps);
  const seen = { tools: [], prompt: "", results: {} };

  const { url } = await mockServer(home, async ({ path, body }) => {
    if (!dialect.path.test(path)) return new Response("{}", { status: 404 });
    const request = JSON.parse(body);
    const [tools, results] = [dialect.toolsOf(request), dialect.resultsOf(request)];
    // Clients also ask for titles and summaries, and offer no tools then.
    if (tools.length === 0) return stream(dialect.say());

    if (results.length === 0) Object.assign(seen, { tools, prompt: body });
    results.forEach((result, index) => (seen.results[names[index]] ??= result));
    const call = await steps[names[results.length]]?.(seen.results);
    return stream(dialect.say(call && { id: results.length, ...call }));
  });
  return { url, seen };
}

function stream(events) {
  const text = events.map((event) => `${event.type ? `event: ${event.type}\n` : ""}data: ${JSON.stringify(event)}\n\n`);
  return new Response(text.join(""), { headers: { "content-type": "text/event-stream" } });
}
