import { at, loadRule, previewed } from "../../support/preview";

const base = "FROM logs | EVAL box = COALESCE(source.ip, vendor.client)";

test.each([
  ["10.0.0.1", [], "not_evaluated"],
  ["10.0.0.1", ["--mapping", "events/ip.json"], "ok"],
  ["10.0.0.1", ["--mapping", "events/keyword.json"], "failed"],
  ["laptop", [], "failed"],
])("an unmapped %s beside an ip, with %j, is %s", async (client, args, status) => {
  const { json } = previewed(
    [loadRule("mixed", { evaluation: { query: { base } } })],
    {},
    {
      "events/load.ndjson": JSON.stringify({ "@timestamp": at(0), source: { ip: "10.0.0.2" }, vendor: { client } }),
      "events/ip.json": '{"vendor.client": "ip"}',
      "events/keyword.json": '{"vendor.client": "keyword"}',
    },
  );
  expect((await json(...args)).json.rules[0].status).toBe(status);
});

test.each([
  ['WHERE CIDR_MATCH(peer, "10.0.0.0/8")', '"peer"'],
  ['WHERE CIDR_MATCH(`next-hop`, "10.0.0.0/8")', '"next-hop"'],
  ["WHERE `next-hop` IS NULL OR peer == source.ip", '"peer"'],
  ['RENAME peer AS c | WHERE CIDR_MATCH(c, "10.0.0.0/8")', '"peer"'],
  ['STATS COUNT(*) BY c = peer | WHERE CIDR_MATCH(c, "10.0.0.0/8")', '"peer"'],
  ['WHERE MATCH(peer, "10.0.0.1"::ip)', '"peer"'],
  // These fail whether peer is a keyword or an ip.
  ["STATS AVG(peer)", undefined],
  ["WHERE peer > 5", undefined],
  ['WHERE peer IS NOT NULL AND CIDR_MATCH(box, "10.0.0.0/8")', undefined],
  ['WHERE peer IS NOT NULL AND source.ip == "nowhere"', undefined],
])("%s rests on a guess about %s", async (commands, guessed) => {
  const event = { "@timestamp": at(0), source: { ip: "10.0.0.2" }, peer: "10.0.0.1", "next-hop": "::1", box: "a" };
  const { json } = previewed(
    [loadRule("mixed", { evaluation: { query: { base: `FROM logs | ${commands}` } } })],
    {},
    { "events/load.ndjson": JSON.stringify(event) },
  );
  expect((await json()).json.rules[0]).toMatchObject(
    guessed ? { status: "not_evaluated", reason: expect.stringContaining(`whether ${guessed}`) } : { status: "failed" },
  );
});
