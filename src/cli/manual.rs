//! The completion scripts and the manual page, both made from the definition of the arguments.

use clap::CommandFactory;
use clap_mangen::Man;

use super::args::Arguments;
use super::exit::Exit;
use super::session::Session;
use crate::error::Result;

pub(super) fn completions(session: &Session, shell: clap_complete::Shell) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "owlrev", &mut script);
    session.print(|out| out.write_all(&script))?;
    Ok(Exit::Done)
}

/// One page, with a section for each command.
pub(super) fn man(session: &Session) -> Result<Exit> {
    let command = Arguments::command().disable_help_subcommand(true);
    session.print(|out| {
        let page = Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_options_section(out)?;
        for subcommand in command.get_subcommands() {
            let name = format!("owlrev {}", subcommand.get_name());
            let page = Man::new(subcommand.clone().bin_name(&name).disable_help_flag(true));
            let mut text = Vec::new();
            page.render_synopsis_section(&mut text)?;
            page.render_description_section(&mut text)?;
            page.render_options_section(&mut text)?;
            writeln!(out, ".SH \"{}\"", name.to_uppercase())?;
            out.write_all(String::from_utf8_lossy(&text).replace(".SH ", ".SS ").as_bytes())?;
            write_verbatim(out, subcommand)?;
        }
        writeln!(out, ".SH \"EXIT STATUS\"")?;
        write_verbatim(out, &command)
    })?;
    Ok(Exit::Done)
}

/// The examples and tables that end a command's help.
fn write_verbatim(out: &mut dyn std::io::Write, command: &clap::Command) -> std::io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    writeln!(out, ".PP\n.nf\n{}\n.fi", text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq"))
}
