const MIB = 1024 * 1024;

/** Input past these is refused. docs/limits.md states them for users, in this order, and a test compares the two. */
export const LIMITS = {
  // Files and servers
  /** Lower than for other files, since parsing YAML takes far more memory than its text. */
  yamlFileBytes: 32 * MIB,
  planBytes: 500 * MIB,
  fileBytes: 256 * MIB,
  nestingDepth: 100,
  /** Of JSON that is no file's own structure: a query given as text, or an object on a target. */
  jsonDepth: 1000,
  /** Values in one document once its aliases are expanded. */
  documentValues: 1_000_000,
  /** What aliases add to a whole list of documents. */
  aliasedValues: 10_000_000,
  /** An alias of a long text is one value, but is written out in full wherever it is sent or compared. */
  aliasedLength: 64_000_000,
  /** Kibana's result window, read from both ends. */
  listedObjects: 20_000,
  responseBytes: 256 * MIB,
  concurrency: 100,

  // Events
  /** One event: a line of NDJSON or CSV, or an item of a JSON array. */
  eventBytes: 16 * MIB,
  /** All the events of one command, once decompressed. */
  allEventBytes: 4000 * MIB,
  /** Each costs memory, however short its text. */
  events: 50_000_000,
  /** Distinct field names in all the events. */
  eventFields: 50_000,
  /** Of a search hit that is merged or made into an alert. Each dot of a name in `fields` is a level. */
  hitDepth: 1000,

  // Previews and tests
  /** Of all rules together, in one preview or test. */
  previewRuns: 20_000_000,
  /** The rule events and alerts that one preview or test records. */
  previewEvents: 2_000_000,
  /** Distinct series that have an episode, of all rules together. */
  previewSeries: 500_000,
  /** Those that one rule test writes inline or as series. */
  testEvents: 1_000_000,
  /** Keeps every time of a test within what a date can hold. */
  testYears: 100,
  /** Simulated Kibana nodes. With more, some would be given no partition of the tasks. */
  nodes: 512,
  /** What lists may add to the one entry of each event. */
  groupCombinations: 2 ** 25,

  // Queries that are invalid
  queryLength: 1_000_000,
  queryDepth: 250,
  /** This and the next four are Elasticsearch's own. */
  sequenceSteps: 256,
  eqlRuns: 100,
  sampleSteps: 5,
  terms: 65_536,
  regexpLength: 1000,
  regexpRepeat: 10_000,
  /** Lucene gives up once the states that it has made stand for this many alternatives. */
  regexpEffort: 100_000,
  /** Bounds the time and memory of one pattern, over all the texts that it ever meets. */
  regexpWork: 5_000_000,
  grokRepeat: 100_000,
  dissectOrder: 32_767,

  // Queries that are not evaluated
  /** Each step makes a frame that reads from the one before, by recursion. */
  esqlSteps: 1000,
  esqlOperations: 500,
  statsKeys: 250,
  /** They are passed on the stack. */
  esqlArguments: 20_000,
  esqlRows: 20_000_000,
  cellValues: 1_000_000,
  cellLength: 16_000_000,
  /** Encoding lengthens text, so a query that does it over and over must stop somewhere. */
  encodedLength: 16 * MIB,
  javaRegexpLength: 10_000,
  dateFormatLength: 1000,
  grokLength: 20_000,
  grokStates: 100_000,
  grokSteps: 50_000_000,
  joinKeys: 10_000,
  eqlCombinations: 1_000_000,
  sequenceEvents: 10_000_000,
  sampleAttempts: 1_000_000,
  concatLength: 10_000_000,

  // One template of an action: its characters, the tags and items that it visits, and the characters that it gives
  templateLength: 100_000,
  templateSteps: 1_000_000,
  renderedLength: 4_000_000,
  mathArguments: 1000,
} as const;
