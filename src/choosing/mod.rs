//! Helps a person through the choices of a plan, in the terminal and in the browser alike.

mod groups;
mod picks;
mod question;
mod shell;

pub(crate) use groups::Group;
pub(crate) use picks::Picks;
pub(crate) use question::Question;
pub(crate) use shell::shell_command;
