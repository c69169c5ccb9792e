//! What can be typed at the prompt.

pub(super) const HELP: &str = "\
  2          take option 2; for a group, in every one of its choices
  arrows     move among the options, to see more of each; Enter takes the marked one
  e          go through the choices of a group one by one
  a 2        while going one by one: take option 2 here, and its like in the rest of the group
  y, n       keep the assertion that is asked about, or let it go
  l          list the remaining options instead of answering questions
  d 2        show option 2 in full
  m          plan again with ten times as many options listed
  p 2.1      protect the assertion marked 2.1, and plan again
  p PATTERN  protect whatever matches a triple pattern, such as ?x a :Course
  p          protect the assertions that you chose to keep
  f          take the first option of every choice that is left
  b          go back one step
  q          quit, and change nothing";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Reply<'a> {
    Take(usize),
    TakeInRest(usize),
    Each,
    Yes,
    No,
    List,
    Detail(usize),
    More,
    Protect(Protected<'a>),
    First,
    Back,
    Quit,
    Help,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Protected<'a> {
    /// An option, and the number of an assertion among those that it removes.
    Marked(usize, usize),
    Pattern(&'a str),
    Kept,
}

impl<'a> Reply<'a> {
    pub(super) fn parse(line: &'a str) -> Option<Self> {
        let line = line.trim();
        let (verb, rest) = line.split_once(char::is_whitespace).map_or((line, ""), |(verb, rest)| (verb, rest.trim()));
        let mark = || rest.split_once('.').and_then(|(option, at)| option.parse().ok().zip(at.parse().ok()));
        Some(match (verb.to_lowercase().as_str(), rest) {
            ("a" | "all", _) => Self::TakeInRest(rest.parse().ok()?),
            ("d" | "detail", _) => Self::Detail(rest.parse().ok()?),
            ("p" | "protect", "") => Self::Protect(Protected::Kept),
            ("p" | "protect", _) => {
                Self::Protect(mark().map_or(Protected::Pattern(rest), |(option, at)| Protected::Marked(option, at)))
            }
            ("e" | "each", "") => Self::Each,
            ("y" | "yes", "") => Self::Yes,
            ("n" | "no", "") => Self::No,
            ("l" | "list", "") => Self::List,
            ("m" | "more", "") => Self::More,
            ("f" | "first", "") => Self::First,
            ("b" | "back", "") => Self::Back,
            ("q" | "quit", "") => Self::Quit,
            ("?" | "h" | "help", "") => Self::Help,
            _ => Self::Take(line.parse().ok()?),
        })
    }
}
