//! Reading an answer key by key, so that the arrows can move among the options.

use std::io;

use console::{Key, Term};

pub(super) enum Typed {
    Line(String),
    /// An arrow was pressed, and the line so far is dropped.
    Up,
    Down,
    End,
    Interrupt,
}

pub(super) fn read(prompt: &str) -> Typed {
    let terminal = Term::stderr();
    read_after(&terminal, prompt).unwrap_or_else(|error| match error.kind() {
        io::ErrorKind::Interrupted => Typed::Interrupt,
        // A terminal that has gone.
        _ => Typed::End,
    })
}

fn read_after(terminal: &Term, prompt: &str) -> io::Result<Typed> {
    terminal.write_str(prompt)?;
    let mut line = String::new();
    loop {
        match terminal.read_key()? {
            Key::Enter => return terminal.write_line("").map(|()| Typed::Line(line)),
            Key::ArrowUp | Key::ArrowLeft => return terminal.clear_line().map(|()| Typed::Up),
            Key::ArrowDown | Key::ArrowRight => return terminal.clear_line().map(|()| Typed::Down),
            // Ctrl-D, which comes as a zero if it was typed before the terminal gave single keys.
            Key::Char('\u{4}' | '\0') if line.is_empty() => return terminal.write_line("").map(|()| Typed::End),
            Key::Backspace => {
                let erased = line.pop().map(String::from).unwrap_or_default();
                terminal.clear_chars(console::measure_text_width(&erased))?;
            }
            Key::Char(character) if !character.is_control() => {
                line.push(character);
                terminal.write_str(character.encode_utf8(&mut [0; 4]))?;
            }
            _ => {}
        }
    }
}
