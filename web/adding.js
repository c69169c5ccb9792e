// The form that adds a fact about an entity.

import { element, fill, note, onSubmit } from "./dom.js";
import { mark } from "./gathered.js";
import { caption } from "./names.js";
import { attachPicker } from "./picker.js";
import { expand, shorten } from "./status.js";

const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const RDFS = "http://www.w3.org/2000/01/rdf-schema#";
const OWL = "http://www.w3.org/2002/07/owl#";
const XSD = "http://www.w3.org/2001/XMLSchema#";
const PROPERTIES = ["object-property", "data-property"];
const DATATYPES = ["string", "integer", "decimal", "double", "boolean", "date", "dateTime", "anyURI"];

/** @type {{ iri: string, label: string, from: string[], to: string[] }[]} The kinds that each relates. */
export const RELATIONS = [
  { iri: `${RDF}type`, label: "is a", from: ["individual"], to: ["class"] },
  { iri: `${OWL}sameAs`, label: "same as", from: ["individual"], to: ["individual"] },
  { iri: `${OWL}differentFrom`, label: "different from", from: ["individual"], to: ["individual"] },
  { iri: `${RDFS}subClassOf`, label: "subclass of", from: ["class"], to: ["class"] },
  { iri: `${OWL}equivalentClass`, label: "equivalent to", from: ["class"], to: ["class"] },
  { iri: `${OWL}disjointWith`, label: "disjoint with", from: ["class"], to: ["class"] },
  { iri: `${RDFS}subPropertyOf`, label: "subproperty of", from: PROPERTIES, to: PROPERTIES },
  { iri: `${OWL}inverseOf`, label: "inverse of", from: ["object-property"], to: ["object-property"] },
  { iri: `${RDFS}domain`, label: "domain", from: PROPERTIES, to: ["class"] },
  { iri: `${RDFS}range`, label: "range", from: PROPERTIES, to: ["class", "datatype"] },
];

/** @type {Entity[]} */
export const REMARKS = [
  { iri: `${RDFS}label`, label: "label", kind: "annotation-property" },
  { iri: `${RDFS}comment`, label: "comment", kind: "annotation-property" },
];

/**
 * A field that holds an entity once one is picked, and none while it is typed in.
 * @param {string} name
 * @param {() => string[]} kinds
 * @param {(text: string) => Entity[]} extras
 * @param {() => void} picked
 */
function entityField(name, kinds, extras, picked) {
  const input = Object.assign(element("input", ""), { ariaLabel: name, placeholder: `${name}…` });
  const field = { input, view: element("div", "picker grow", input), entity: /** @type {Entity | null} */ (null) };
  /** @param {Entity} entity */
  const pick = (entity) => {
    field.entity = entity;
    input.value = caption(entity.iri, entity.label).textContent ?? "";
    picked();
  };
  input.addEventListener("input", () => (field.entity = null));
  attachPicker(input, { pick, kinds, extras });
  return field;
}

/** @param {Entity} subject */
export function addingForm(subject) {
  const fitting = RELATIONS.filter(({ from }) => from.includes(subject.kind));
  const usual = [...fitting.map(({ iri, label }) => ({ iri, label, kind: "object-property" })), ...REMARKS];
  const relation = () => RELATIONS.find(({ iri }) => iri === property.entity?.iri);
  const objectKinds = () => relation()?.to ?? ["individual"];
  const takesText = () => property.entity !== null && property.entity.kind !== "object-property";

  const text = Object.assign(element("input", "grow"), { ariaLabel: "Text", placeholder: "Text…", hidden: true });
  const datatype = element("select", "", ...DATATYPES.map((name) => new Option(name)));
  Object.assign(datatype, { ariaLabel: "Datatype", hidden: true });
  const add = element("button", "", "Add");
  const property = entityField(
    "Property",
    () => [...(subject.kind === "individual" ? PROPERTIES : []), "annotation-property"],
    (typed) => usual.filter(({ label }) => label?.includes(typed.toLowerCase())),
    () => {
      value.view.hidden = takesText();
      text.hidden = datatype.hidden = !takesText();
      (takesText() ? text : value.input).focus();
    },
  );
  /** @param {string} typed A whole name stands for itself, so that it can be new. */
  const asTyped = (typed) => {
    const iri = /^(<[^<>"{}|^`\\\s]+>|[\w-]*:[\w-]+)$/.test(typed) && expand(typed);
    return iri ? [{ iri, label: null, kind: objectKinds()[0] ?? "individual" }] : [];
  };
  const value = entityField("Value", objectKinds, asTyped, () => add.focus());

  const problem = element("div", "");
  const form = element(
    "form",
    "stack tight adding",
    element("div", "row", property.view, value.view, text, datatype, add),
    problem,
  );
  const literal = () =>
    JSON.stringify(text.value) + (datatype.value === "string" ? "" : `^^${shorten(XSD + datatype.value)}`);
  onSubmit(form, () => {
    const object = takesText() ? text.value && literal() : value.entity && shorten(value.entity.iri);
    if (!property.entity || !object) return fill(problem, note("warning", "Pick a property and a value first."));
    const verb = property.entity.iri === `${RDF}type` ? "a" : shorten(property.entity.iri);
    const triple = `${shorten(subject.iri)} ${verb} ${object}`;
    const isAxiom = relation()?.from.includes("individual") === false;
    mark({ action: "add", text: triple, triple, patterns: [], isAxiom });
    value.entity = null;
    value.input.value = text.value = "";
    return fill(problem);
  });
  return form;
}
