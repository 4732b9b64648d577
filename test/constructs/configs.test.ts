import { join } from "node:path";
import ts from "typescript";
import { z } from "zod";
import { KINDS } from "../../lib/kinds/registry";
import { camelCase } from "../../lib/core/letter-case";

const pascalCase = (name) => camelCase(name).replace(/^./, (letter) => letter.toUpperCase());
const RULE_CLASSES = { alert: "AlertRule", signal: "SignalRule" };

/** Every field path of a JSON Schema, as constructs spell it. */
function schemaPaths(schema, prefix = "") {
  const fields = Object.entries(schema.properties ?? {}).filter(([, field]) => !field.not);
  return [
    ...fields.flatMap(([name, field]) => {
      const path = prefix + camelCase(name);
      return [path, ...schemaPaths(field, `${path}.`)];
    }),
    ...[schema.anyOf, schema.oneOf, schema.items, schema.additionalProperties]
      .flat()
      .flatMap((inner) => (inner ? schemaPaths(inner, prefix) : [])),
  ];
}

let checker, exported;

beforeAll(() => {
  const entry = join(__dirname, "../../constructs/index.ts");
  const program = ts.createProgram([entry], { strict: true, types: [], lib: ["lib.es2023.d.ts"] });
  checker = program.getTypeChecker();
  exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
});

function typePaths(type, prefix = "") {
  if (type.isUnionOrIntersection()) return type.types.flatMap((member) => typePaths(member, prefix));
  if (type.flags & ts.TypeFlags.Conditional) return typePaths(checker.getBaseConstraintOfType(type), prefix);
  if (!(type.flags & ts.TypeFlags.Object) || type.symbol?.name === "Referable") return [];
  const item = type.getNumberIndexType() ?? type.getStringIndexType();
  if (item) return typePaths(item, prefix);
  return type.getProperties().flatMap((property) => {
    const path = prefix + property.name;
    return [path, ...typePaths(checker.getTypeOfSymbol(property), `${path}.`)];
  });
}

/** Each schema with the name of its config. A union has a config for each `type`. */
const CONFIGS = KINDS.flatMap((kind) =>
  kind.schemas.flatMap((schema) => {
    if (schema.options)
      return schema.options.map((one) => [`${pascalCase(one.shape.type.value)}RuleConfig`, one, kind]);
    const name = schema.shape.kind.value;
    return [[`${RULE_CLASSES[name] ?? pascalCase(name)}Config`, schema, kind]];
  }),
);

test.each(CONFIGS)("%s has exactly the fields of its schema", (name, schema, kind) => {
  const config = exported.find((symbol) => symbol.name === name);
  const shared = [
    "id",
    "adopt",
    ...(kind.service === "kibana" ? ["space"] : []),
    ...(kind.identity === "derived" ? ["serverId"] : []),
  ];
  const wanted = [...schemaPaths(z.toJSONSchema(schema, { io: "input" })), ...shared].filter((p) => p !== "kind");

  expect(new Set(typePaths(checker.getDeclaredTypeOfSymbol(config)))).toEqual(new Set(wanted));
});
