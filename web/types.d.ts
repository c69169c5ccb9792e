// The JSON that the server sends to the page.

interface Status {
  triples: number;
  version: number;
  durable: boolean;
  unique_names: boolean;
  semantics: string;
  entailment: string;
  prefixes: Record<string, string>;
  warnings: string[];
}

interface Fact {
  text: string;
  label: string | null;
  /** Identifies the fact, and protects it. */
  pattern: string;
  isAxiom?: true;
}

/** The first items of a list, and its length. */
interface Listing<T> {
  count: number;
  listed: T[];
}

interface Effects {
  remove: Listing<Fact>;
  add: Listing<Fact>;
  stillEntailed: Listing<Fact>;
  notInserted: Listing<Fact>;
  /** Only where the schema is revised. */
  lostSubsumptions?: Listing<Fact> | null;
  /** How many implied facts the additions keep. */
  kept: number;
}

interface Losses {
  /** What every remaining outcome loses. */
  shared: Listing<Fact>;
  options: Record<string, Listing<Fact>>;
  complete: boolean;
  /** In a repair, a loss is what another option would keep. */
  relative: boolean;
  canKeep: boolean;
}

/** A choice, and its options in the order that its whole group shares. */
type Member = [choice: number, options: number[]];

interface Group {
  members: Member[];
  shapes: string[][];
}

interface Plan {
  name: string;
  groups: Group[];
  picks: [choice: number, option: number][];
  refusal: string | null;
  unproven: [removals: number, lowerBound: number] | null;
  warnings: string[];
}

interface Outcome extends Effects {
  ready: boolean;
  command: string;
  needsExport: boolean;
}

interface Alternative extends Effects {
  number: number;
}

interface Question {
  fact: Fact;
  ifKept: number[];
  ifLost: number[];
}

interface Choice {
  options: Alternative[];
  complete: boolean;
  question: Question | null;
}

interface Reason {
  kind: "entails" | "conflict" | "side-effect";
  fact: Fact | null;
  assertions: Fact[];
  axioms: string[];
  clash: string | null;
}

interface Reasons extends Listing<Reason> {
  /** For each option, the patterns of the assertions that it takes away. Option 0 is the shared change. */
  cuts: Record<string, string[]>;
}

interface Comparison {
  columns: { summary: string; semantics: string[] }[];
  rows: { fact: Fact; marks: string[] }[];
  count: number;
  warnings: string[];
}

interface Entry {
  number: number;
  time: string;
  kind: "update" | "repair" | "undo";
  removed: number;
  added: number;
  semantics?: string;
  request?: string;
  undoes?: number;
}

interface Term {
  type: "uri" | "bnode" | "literal";
  value: string;
  datatype?: string;
  "xml:lang"?: string;
}

interface Results {
  head: { vars?: string[] };
  boolean?: boolean;
  results?: { bindings: Record<string, Term | undefined>[] };
}

interface Entity {
  iri: string;
  label: string | null;
  kind: string;
  /** The label or synonym by which a search found it. */
  matched?: string | null;
}

interface Matches {
  listed: Entity[];
  complete: boolean;
}

interface Subclass extends Entity {
  subclasses: number;
}

interface Level extends Listing<Subclass> {
  /** The way down to the class that was to be revealed. */
  path: string[];
  /** Why nothing could be inferred. */
  obstacle: string | null;
}

interface Row {
  terms: [subject: string, predicate: string, object: string];
  pattern: string;
  /** In Manchester syntax, if it takes several triples. */
  statement: string | null;
  kind: "assertion" | "axiom" | "annotation";
  asserted: boolean;
  imported: boolean;
  retraction: { triple: string; patterns: string[] } | null;
}

interface FactList extends Listing<Row> {
  key: string;
  role: "annotation" | "outgoing" | "incoming" | "pairs" | "mention";
  predicate: string | null;
}

interface Dossier extends Entity {
  lists: FactList[];
  obstacle?: string;
  warnings?: string[];
}

interface Summary {
  documents: { name: string; format: string; triples: number; bytes: number | null; imported: boolean }[];
  ontologies: Entity[];
  classes: number;
  properties: number;
  axioms: number;
}

/** A justification, in the order in which it is read. */
interface Argument {
  conclusion: string;
  assertions: Fact[];
  steps: { axiom: string; part: string | null }[];
}

interface Coherence extends Record<"roots" | "heirs" | "properties", Listing<string>> {
  justifications: Argument[];
}

/** Opens a view at the fields of an address. */
type Opener = (fields: Record<string, string>) => unknown;
type Fields = Record<string, string | number | boolean | (string | number)[] | undefined>;
type Child = Node | string | false | null | undefined;
