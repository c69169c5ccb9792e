//! Which labels the command shows, and in which language.

use clap::{Args, ValueEnum};

use crate::api::{LabelExtent, Labeller};
use crate::store::Namebook;

#[derive(Debug, Clone, Default, Args)]
pub(super) struct Labelling {
    /// Which names are shown by their labels
    #[arg(long, global = true, value_name = "WHICH", value_enum, default_value_t)]
    labels: LabelledNames,
    /// The languages of labels, best first, as in de,fr [default: that of the locale]
    #[arg(long, global = true, value_name = "TAGS", value_delimiter = ',', value_parser = language_tag)]
    language: Vec<String>,
}

#[derive(Debug, Clone, Copy, Default, ValueEnum)]
enum LabelledNames {
    #[default]
    Opaque,
    All,
    None,
}

impl Labelling {
    pub(super) fn labeller<'a>(&self, book: Namebook<'a>) -> Labeller<'a> {
        let mut labeller = Labeller::new(book);
        labeller.extent = match self.labels {
            LabelledNames::Opaque => LabelExtent::Opaque,
            LabelledNames::All => LabelExtent::All,
            LabelledNames::None => LabelExtent::None,
        };
        let languages = if self.language.is_empty() { languages_of_locale() } else { self.language.clone() };
        languages.into_iter().fold(labeller, Labeller::language)
    }
}

fn language_tag(text: &str) -> Result<String, &'static str> {
    let tag = text.replace('_', "-");
    let is_valid = oxrdf::Literal::new_language_tagged_literal("", &tag).is_ok();
    if is_valid { Ok(tag) } else { Err("expected a language tag, such as de or pt-BR") }
}

/// The first of these variables that is set decides, as in gettext. `de_CH.UTF-8` is `de-CH`.
fn languages_of_locale() -> Vec<String> {
    let variables = ["LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"];
    let setting = variables.into_iter().filter_map(|name| std::env::var(name).ok()).find(|value| !value.is_empty());
    let locales = setting.iter().flat_map(|list| list.split(':'));
    locales.filter_map(|locale| language_tag(locale.split(['.', '@']).next()?).ok()).collect()
}
