//! Spells new triples with the keys and names of a context, and literals as the document spells their like.

use std::rc::Rc;

use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, TermRef};
use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::{NewJson, NewMembers, NewValue};
use super::context::{ActiveContext, TermDefinition};
use super::json::{JsonKind, JsonTree};
use super::sites::{QuadRemoval, QuadSite};
use super::spellings::{alias, is_implied, prefixed, terms_for};
use crate::store::{Id, vocab};
use crate::syntax::writing::layout::{Object, Properties};
use crate::syntax::writing::names::Names;

/// The node that gets new values.
pub(super) struct Recipient<'a> {
    pub(super) untyped: &'a Rc<ActiveContext>,
    pub(super) context: &'a Rc<ActiveContext>,
    /// Its keys, each with its value unless that is removed.
    pub(super) keys: Vec<(String, Option<usize>)>,
}

pub(super) struct Compactor<'a> {
    tree: &'a JsonTree<'a>,
    names: Names<'a>,
    /// The last literal of each datatype, under one predicate and under any.
    models: FxHashMap<(Option<Id>, &'a str), usize>,
    /// Whether the document is in expanded form, with no context and every value in an array.
    is_expanded: bool,
    /// The blank nodes whose labels were written.
    pub(super) labelled: FxHashSet<Id>,
}

/// The literal as JSON writes it without quotes, if it reads back so. Larger numbers lose digits in JavaScript.
fn native(literal: LiteralRef<'_>) -> Option<NewJson> {
    let text = literal.value();
    let is_integer = text.len() <= 15 && text.parse::<i64>().is_ok_and(|number| number.to_string() == text);
    let fits = (literal.datatype() == xsd::INTEGER && is_integer)
        || (literal.datatype() == xsd::BOOLEAN && matches!(text, "true" | "false"));
    fits.then(|| NewJson::Scalar(text.to_owned()))
}

impl<'a> Compactor<'a> {
    pub(super) fn new(tree: &'a JsonTree<'a>, names: Names<'a>, sites: &[QuadSite]) -> Self {
        let mut models = FxHashMap::default();
        let mut is_expanded = !sites.is_empty() && tree.values.iter().all(|value| value.key != "@context");
        for site in sites.iter().filter(|site| site.removal == QuadRemoval::Alone) {
            is_expanded &= tree[site.value].key.is_empty();
            if let TermRef::Literal(literal) = names.terms.get(site.quad.triple.object) {
                for predicate in [Some(site.quad.triple.predicate), None] {
                    models.insert((predicate, literal.datatype().as_str()), site.value);
                }
            }
        }
        Self { tree, names, models, is_expanded, labelled: FxHashSet::default() }
    }

    /// The value of `@id`.
    pub(super) fn reference(&mut self, context: &ActiveContext, id: Id) -> NewJson {
        let Some(iri) = self.names.terms.iri(id) else {
            self.labelled.insert(id);
            return NewJson::string(&format!("_:{}", self.names.label(id)));
        };
        let mut names = prefixed(context, iri);
        if context.base.is_location {
            names.splice(..0, context.base.relative(iri));
        } else if let Some(rest) = iri.strip_prefix(context.base.as_str()).filter(|rest| !rest.is_empty()) {
            names.insert(names.len() - 1, rest.to_owned());
        }
        NewJson::string(
            names.iter().find(|name| context.expand_reference(name).as_deref() == Some(iri)).map_or(iri, |name| name),
        )
    }

    /// The name of a type or datatype. A term that brings a context would change what the keys beside it mean.
    fn type_name(&self, context: &ActiveContext, iri: &str) -> NewJson {
        let mut names = terms_for(context, iri);
        names.retain(|name| context.terms.get(&**name).is_none_or(|definition| definition.scoped.is_none()));
        NewJson::string(names.first().map_or(iri, |name| name))
    }

    pub(super) fn node(
        &mut self,
        context: &Rc<ActiveContext>,
        id: Option<Id>,
        properties: &Properties,
    ) -> Option<NewJson> {
        let mut members = NewMembers::new();
        if let Some(id) = id {
            members.push((alias(context, "@id").to_owned(), self.reference(context, id)));
        }
        for new in self.values(Recipient { untyped: context, context, keys: Vec::new() }, properties)? {
            new.join(&mut members);
        }
        Some(NewJson::Object(members))
    }

    /// Nothing if the context leaves no key for some triple.
    pub(super) fn values(&mut self, node: Recipient<'_>, properties: &Properties) -> Option<Vec<NewValue>> {
        let mut values = Vec::new();
        let mut list_keys = FxHashSet::default();
        for group in properties.chunk_by(|left, right| left.0 == right.0) {
            let predicate = group[0].0;
            let keys = terms_for(node.context, self.names.terms.iri(predicate)?);
            for (_, object) in group {
                if predicate == vocab::TYPE
                    && let Object::Term(class) = object
                    && let Some(class) = self.names.terms.iri(*class)
                {
                    values.push(self.type_value(&node, class));
                    continue;
                }
                let key = self.best_key(&node, &keys, &list_keys, object)?;
                let definition = node.context.terms.get(key).cloned().unwrap_or_default();
                let mut new = self.value(node.context, key, &definition, predicate, object)?;
                if definition.has_container("@list") {
                    list_keys.insert(key.to_owned());
                } else {
                    new.in_array = self.is_expanded || definition.is_set;
                }
                values.push(new);
            }
        }
        Some(values)
    }

    fn type_value(&self, node: &Recipient<'_>, class: &str) -> NewValue {
        let in_use = node.keys.iter().map(|(key, _)| &**key).find(|key| node.untyped.keyword(key) == Some("@type"));
        let key = in_use.unwrap_or_else(|| alias(node.untyped, "@type"));
        let in_array = self.is_expanded || node.untyped.terms.get(key).is_some_and(|definition| definition.is_set);
        NewValue { in_array, ..NewValue::new(key, self.type_name(node.untyped, class)) }
    }

    /// Of the keys that can take an object: one that is made for it, then one that the node has, then the first.
    fn best_key<'k>(
        &self,
        node: &Recipient<'_>,
        keys: &'k [String],
        list_keys: &FxHashSet<String>,
        object: &Object,
    ) -> Option<&'k str> {
        let literal = match object {
            Object::Term(id) if let TermRef::Literal(literal) = self.names.terms.get(*id) => Some(literal),
            _ => None,
        };
        let rank = |key: &str| {
            let present = node.keys.iter().find(|(own, _)| own == key).map(|(_, value)| *value);
            let Some(definition) = node.context.terms.get(key) else { return Some((true, present.is_none())) };
            let is_map = |value: Option<usize>| value.is_some_and(|value| self.tree[value].kind == JsonKind::Object);
            let fits = match &definition.containers[..] {
                [] => definition.coercion.as_deref() != Some("@json"),
                [list] if list == "@list" => {
                    matches!(object, Object::List(_)) && present.flatten().is_none() && !list_keys.contains(key)
                }
                [map] if map == "@language" => {
                    literal.is_some_and(|it| it.language().is_some()) && present.is_none_or(is_map)
                }
                _ => false,
            };
            let is_made_for_it = match literal {
                _ if !definition.containers.is_empty() => true,
                Some(literal) => is_implied(node.context, definition, literal),
                None => matches!(definition.coercion.as_deref(), Some("@id" | "@vocab")),
            };
            (fits && !definition.is_reverse).then_some((!is_made_for_it, present.is_none()))
        };
        let ranked = keys.iter().filter_map(|key| Some((rank(key)?, &**key)));
        ranked.min_by_key(|&(rank, _)| rank).map(|(_, key)| key)
    }

    fn value(
        &mut self,
        context: &Rc<ActiveContext>,
        key: &str,
        definition: &TermDefinition,
        predicate: Id,
        object: &Object,
    ) -> Option<NewValue> {
        if definition.has_container("@language")
            && let Object::Term(id) = object
            && let TermRef::Literal(literal) = self.names.terms.as_typed(*id)
        {
            let language = literal.language().map(str::to_owned);
            return Some(NewValue { language, ..NewValue::new(key, NewJson::string(literal.value())) });
        }
        Some(NewValue::new(key, self.object(context, definition, predicate, object)?))
    }

    fn object(
        &mut self,
        outer: &Rc<ActiveContext>,
        definition: &TermDefinition,
        predicate: Id,
        object: &Object,
    ) -> Option<NewJson> {
        let id = match object {
            Object::Term(id) => *id,
            Object::Nested(properties) => {
                return self.node(&outer.inherited().with(self.tree, definition.scoped, true), None, properties);
            }
            Object::List(members) => {
                let is_implied = definition.has_container("@list");
                let context = if is_implied { Rc::clone(outer) } else { outer.inherited() };
                // A list object leaves the context of a type, and with it any definition that the type gave.
                let is_left = !Rc::ptr_eq(&context, outer);
                let unknown = TermDefinition { coercion: Some("@none".into()), ..TermDefinition::default() };
                let definition = if is_left { &unknown } else { definition };
                let items = members.iter().map(|member| self.object(&context, definition, predicate, member));
                let items = NewJson::Array(items.collect::<Option<_>>()?);
                let key = alias(&context, "@list").to_owned();
                return Some(if is_implied { items } else { NewJson::Object(vec![(key, items)]) });
            }
        };
        let context = outer.with(self.tree, definition.scoped, true);
        Some(match (self.names.terms.as_typed(id), definition.coercion.as_deref()) {
            (TermRef::Literal(literal), _) => self.literal(&context, definition, predicate, literal),
            (TermRef::NamedNode(iri), Some("@vocab")) => self.type_name(&context, iri.as_str()),
            (_, Some("@id" | "@vocab")) => self.reference(&context, id),
            _ => NewJson::Object(vec![(alias(&context, "@id").to_owned(), self.reference(&context, id))]),
        })
    }

    fn literal(
        &mut self,
        context: &ActiveContext,
        definition: &TermDefinition,
        predicate: Id,
        literal: LiteralRef<'_>,
    ) -> NewJson {
        let datatype = literal.datatype().as_str();
        let model = self.models.get(&(Some(predicate), datatype)).or_else(|| self.models.get(&(None, datatype)));
        let model = model.map(|&value| &self.tree[value].kind);
        let is_explicit = model.map_or(self.is_expanded, |kind| *kind == JsonKind::Object);
        let is_implied = is_implied(context, definition, literal);
        if let Some(native) = native(literal)
            && !is_explicit
            && (definition.coercion.is_none() || (is_implied && !matches!(model, Some(JsonKind::String(_)))))
        {
            return native;
        }
        let text = NewJson::string(literal.value());
        if is_implied && (!is_explicit || literal.datatype() != xsd::STRING) {
            return text;
        }
        let mut members = vec![(alias(context, "@value").to_owned(), text)];
        if let Some(language) = literal.language() {
            members.push((alias(context, "@language").to_owned(), NewJson::string(language)));
        } else if literal.datatype() != xsd::STRING {
            members.push((alias(context, "@type").to_owned(), self.type_name(context, datatype)));
        }
        NewJson::Object(members)
    }
}
