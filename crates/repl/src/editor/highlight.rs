//! Colours for what is being typed, and the bracket that matches the one at the cursor.

use crate::commands;
use crate::console::PLAIN;
use crate::render::{self, Style};
use crate::session::State;
use semlab_syntax::text::Piece;
use semlab_syntax::{Role, Snippet, Text};
use std::ops::Range;

/// In bytes. A longer text is left plain, since all of it is coloured again at each key.
pub const LONGEST_HIGHLIGHTED: usize = 4000;

const BRACKETS: [(u8, u8); 3] = [(b'(', b')'), (b'[', b']'), (b'{', b'}')];

/// `lambda/identity> `
pub fn prompt(state: &State, mark: char) -> Text {
    // One colour for all of it, so that it can be searched for in a log of the terminal.
    Text::of(Role::Good, format!("{}/{}{mark} ", state.language, state.effect))
}

/// `line` in its roles. With a cursor, the brackets there are focused.
pub fn highlighted(line: &str, state: &State, cursor: Option<usize>) -> Text {
    if line.len() > LONGEST_HIGHLIGHTED {
        return line.into();
    }
    let mut roles = vec![Role::Plain; line.len()];
    for (bytes, role) in spans(line, state) {
        roles.get_mut(bytes).unwrap_or_default().fill(role);
    }
    let (bracket, partner) =
        cursor.map(|cursor| brackets_at(line.as_bytes(), &roles, cursor)).unwrap_or_default();
    let mut text = Text::new();
    for (byte, character) in line.char_indices() {
        let is_unmatched = Some(byte) == bracket && partner.is_none() && ")]}".contains(character);
        let role = if is_unmatched { Role::Bad } else { roles[byte] };
        let focused = partner.is_some() && [bracket, partner].contains(&Some(byte));
        match text.pieces.last_mut() {
            Some(last) if (last.role, last.focused) == (role, focused) => last.text.push(character),
            _ => text.pieces.push(Piece { text: character.into(), role, focused }),
        }
    }
    text
}

fn spans(line: &str, state: &State) -> Vec<(Range<usize>, Role)> {
    let code_from = |start: usize| {
        let roles = state.current().map(|language| language.roles(&line[start..])).unwrap_or_default();
        roles.into_iter().map(move |(bytes, role)| (start + bytes.start..start + bytes.end, role))
    };
    let Some((name, _)) = commands::parts(Snippet::unplaced(line)) else { return code_from(0).collect() };
    let end = line.len() - line.trim_start().len() + name.text.len();
    let could_be_known = commands::all().any(|command| command.name.starts_with(&name.text[1..]))
        || commands::recognise(line).is_some();
    let mut spans = vec![(0..end, if could_be_known { Role::Keyword } else { Role::Bad })];
    if commands::takes_code(line) {
        spans.extend(code_from(end));
    }
    spans
}

/// The bracket just before the cursor or else under it, and its partner.
fn brackets_at(line: &[u8], roles: &[Role], cursor: usize) -> (Option<usize>, Option<usize>) {
    let mut open: Vec<usize> = Vec::new();
    let mut pairs: Vec<(usize, Option<usize>)> = Vec::new();
    for (at, byte) in
        line.iter().enumerate().filter(|(at, _)| !matches!(roles[*at], Role::Quoted | Role::Comment))
    {
        if BRACKETS.iter().any(|(opening, _)| opening == byte) {
            open.push(at);
        } else if BRACKETS.iter().any(|(_, closing)| closing == byte) {
            let partner = open.pop_if(|last| BRACKETS.contains(&(line[*last], *byte)));
            pairs.push((at, partner));
            pairs.extend(partner.map(|partner| (partner, Some(at))));
        }
    }
    let at = |place: usize| pairs.iter().find(|(bracket, _)| *bracket == place);
    let found = cursor.checked_sub(1).and_then(at).or_else(|| at(cursor));
    found.map_or((None, None), |(bracket, partner)| (Some(*bracket), *partner))
}

/// With every character as it was typed, since the editor counts them to place the cursor.
pub fn painted(text: &Text, color: bool) -> String {
    let style = Style { color, ..PLAIN };
    let paint = |piece: &Piece| {
        let whole = Text { pieces: vec![piece.clone()] };
        let is_drawn_as_typed = render::text(&whole, &PLAIN) == piece.text;
        if is_drawn_as_typed { render::text(&whole, &style) } else { piece.text.clone() }
    };
    text.pieces.iter().map(paint).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(line: &str, cursor: usize) -> String {
        let text = highlighted(line, &State::new(), Some(cursor));
        let mark = |piece: &Piece| match (piece.focused, piece.role) {
            (true, _) => "^".repeat(piece.text.len()),
            (_, Role::Bad) => "!".repeat(piece.text.len()),
            _ => piece.text.clone(),
        };
        text.pieces.iter().map(mark).collect()
    }

    #[test]
    fn the_bracket_before_the_cursor_finds_its_partner() {
        assert_eq!(marked("f (g [x]) y", 9), "f ^g [x]^ y");
        assert_eq!(marked("f (g [x]) y", 5), "f (g ^x^) y");
    }

    #[test]
    fn a_bracket_in_a_string_is_none() {
        assert_eq!(marked(r#"(f "(")"#, 7), r#"^f "("^"#);
    }

    #[test]
    fn mistakes_are_marked() {
        assert_eq!(marked("(a]", 3), "(a!");
        assert_eq!(marked(":zzz 1", 0), "!!!! 1");
    }
}
