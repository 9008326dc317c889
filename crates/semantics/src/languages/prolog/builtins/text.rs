//! Atoms, strings, numbers and lists of characters, as text.

use super::{Builtin, fixed, replaceable};
use crate::languages::prolog::eval::{Machine, Outcome};
use crate::languages::prolog::terms::{Cell, Export, Scope, Shape};
use semlab_syntax::prolog::{Style, Term, parse_term, print};
use semlab_syntax::{Name, Snippet, limits};

pub const TABLE: &[Builtin] = &[
    fixed("atom_chars", 2, |machine, sides| convert(machine, sides, Form::Atom, Form::Chars)),
    fixed("atom_codes", 2, |machine, sides| convert(machine, sides, Form::Atom, Form::Codes)),
    fixed("number_chars", 2, |machine, sides| convert(machine, sides, Form::Number, Form::Chars)),
    fixed("number_codes", 2, |machine, sides| convert(machine, sides, Form::Number, Form::Codes)),
    replaceable("atom_string", 2, |machine, sides| convert(machine, sides, Form::Atom, Form::String)),
    replaceable("atom_number", 2, |machine, sides| convert(machine, sides, Form::Atom, Form::MaybeNumber)),
    replaceable("number_string", 2, |machine, sides| {
        convert(machine, sides, Form::MaybeNumber, Form::String)
    }),
    replaceable("string_chars", 2, |machine, sides| convert(machine, sides, Form::String, Form::Chars)),
    replaceable("string_codes", 2, |machine, sides| convert(machine, sides, Form::String, Form::Codes)),
    replaceable("string_to_atom", 2, |machine, sides| convert(machine, sides, Form::String, Form::Atom)),
    replaceable("text_to_string", 2, |machine, sides| convert(machine, sides, Form::Codes, Form::String)),
    replaceable("name", 2, |machine, sides| convert(machine, sides, Form::NumberOrAtom, Form::Codes)),
    replaceable("term_to_atom", 2, |machine, sides| convert(machine, sides, Form::Term, Form::Atom)),
    replaceable("term_string", 2, |machine, sides| convert(machine, sides, Form::Term, Form::String)),
    fixed("char_code", 2, char_code),
    fixed("atom_length", 2, length),
    replaceable("string_length", 2, length),
    replaceable("upcase_atom", 2, |machine, sides| change(machine, sides, str::to_uppercase, Form::Atom)),
    replaceable("downcase_atom", 2, |machine, sides| change(machine, sides, str::to_lowercase, Form::Atom)),
    replaceable("string_upper", 2, |machine, sides| change(machine, sides, str::to_uppercase, Form::String)),
    replaceable("string_lower", 2, |machine, sides| change(machine, sides, str::to_lowercase, Form::String)),
    replaceable("atomic_list_concat", 3, join_or_split),
    replaceable("split_string", 4, split_string),
    replaceable("$concat", 3, |machine, [left, right, both, ..]| {
        let text = machine.text(left)? + &machine.text(right)?;
        machine.unify_text(both, &text, Form::String)
    }),
    replaceable("$substring", 4, |machine, [text, before, length, part, ..]| {
        let (before, length) = (machine.count(before)?, machine.count(length)?);
        let text: String = machine.shared_text(text)?.chars().skip(before).take(length).collect();
        machine.unify_text(part, &text, Form::String)
    }),
    replaceable("$read_with_names", 3, read_with_names),
    replaceable("$occurrences", 3, occurrences),
    replaceable("$char_class", 2, char_class),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Atom,
    String,
    Chars,
    Codes,
    /// Other text is a syntax error.
    Number,
    /// Other text fails.
    MaybeNumber,
    NumberOrAtom,
    Term,
}

impl Machine<'_> {
    /// Of an atomic term, or of a list of characters or codes that is not empty.
    pub(super) fn text(&mut self, term: Cell) -> Outcome<String> {
        match self.heap.shape(term) {
            Shape::Atom => Ok(self.database.atoms.name(term.name()).to_string()),
            Shape::String => Ok(self.heap.as_string(term).unwrap_or_default()),
            Shape::Integer | Shape::Float => self.written(term, Style::WRITE),
            _ if self.heap.key(term) == Cell::CONS => {
                self.list(term)?.into_iter().map(|element| self.character(element)).collect()
            }
            Shape::Variable | Shape::Compound => Err(self.type_error("text", term)),
        }
    }

    /// The same, with no copy of an atom's.
    fn shared_text(&mut self, term: Cell) -> Outcome<Name> {
        if term.as_atom().is_some() { self.name(term) } else { self.text(term).map(Name::from) }
    }

    /// The same, where `[]` is the empty list.
    pub(super) fn list_text(&mut self, term: Cell) -> Outcome<String> {
        if term == Cell::NIL { Ok(String::new()) } else { self.text(term) }
    }

    /// From an atom or a string of one character, or from a code.
    pub(super) fn character(&mut self, term: Cell) -> Outcome<char> {
        let character = match term.as_small() {
            Some(code) => u32::try_from(code).ok().and_then(char::from_u32),
            None if self.has_shape(term, &[Shape::Atom, Shape::String])? => self.text(term)?.parse().ok(),
            None => None,
        };
        character.ok_or_else(|| self.type_error("character", term))
    }

    pub(super) fn written(&self, term: Cell, style: Style) -> Outcome<String> {
        let term = Export { names_numbered: style.operators, ..self.export() }.term(term)?;
        Ok(print(&term, &self.database.notation, style)?)
    }

    /// With letters for variables, so that variants have the same text.
    pub(super) fn lettered_text(&self, term: Cell, style: Style) -> Outcome<String> {
        Ok(print(&self.export().readable(term, "")?, &self.database.notation, style)?)
    }

    pub(super) fn unify_text(&mut self, term: Cell, text: &str, form: Form) -> Outcome {
        let made = match form {
            Form::Atom => self.atom(text),
            Form::String => self.heap.string(text),
            Form::Chars | Form::Codes => {
                let element = |c: char| {
                    if form == Form::Codes {
                        Cell::count(c as usize)
                    } else {
                        self.atom(c.encode_utf8(&mut [0; 4]))
                    }
                };
                let elements: Vec<Cell> = text.chars().map(element).collect();
                self.heap.list(&elements)
            }
            _ => match (
                parse_term(
                    Snippet::unplaced(text.strip_prefix('+').unwrap_or(text)),
                    &self.database.notation,
                ),
                form,
            ) {
                (Err(limit), _) if !limit.is_syntax() => return Err(limit.into()),
                (Ok(read), Form::Term) => self.import(&read)?,
                (Err(mistake), Form::Term) => {
                    return Err(self.error("syntax_error", &[&mistake.message], &[]));
                }
                (Ok(number @ (Term::Integer(_) | Term::Float(_))), _) if is_bare_number(text, form) => {
                    self.import(&number)?
                }
                (_, Form::MaybeNumber) => return Ok(false),
                (_, Form::NumberOrAtom) => self.atom(text),
                _ => return Err(self.error("syntax_error", &["illegal_number"], &[])),
            },
        };
        self.unify(term, made)
    }

    fn import(&mut self, term: &Term) -> Outcome<Cell> {
        Ok(self.heap.import(term, &mut self.database.atoms, &mut Scope::default())?)
    }

    fn text_of_form(&mut self, term: Cell, form: Form) -> Outcome<String> {
        match form {
            Form::Term => {
                let term = self.export().readable(term, "_")?;
                Ok(print(&term, &self.database.notation, Style::QUOTED)?)
            }
            Form::Chars | Form::Codes | Form::String => self.list_text(term),
            _ => self.text(term),
        }
    }
}

/// Only `number_codes/2` and its kin let spaces come first.
fn is_bare_number(text: &str, form: Form) -> bool {
    let text = if form == Form::Number { text.trim_start() } else { text };
    text.trim() == text && !text.ends_with(['.', ')'])
}

/// Relates two forms of one text, from whichever is known.
fn convert(
    machine: &mut Machine,
    [left, right, ..]: [Cell; 5],
    left_form: Form,
    right_form: Form,
) -> Outcome {
    let is_read = matches!(left_form, Form::Term | Form::Number | Form::MaybeNumber);
    let goes_right = if is_read { !machine.heap.variables(right).is_empty() } else { !left.is_variable() };
    let (known, known_form, wanted, form) =
        if goes_right { (left, left_form, right, right_form) } else { (right, right_form, left, left_form) };
    let text = machine.text_of_form(known, known_form)?;
    let is_any_text = matches!(form, Form::String | Form::Chars | Form::Codes);
    if is_any_text && !wanted.is_variable() && machine.heap.variables(wanted).is_empty() {
        return Ok(machine.list_text(wanted).is_ok_and(|given| given == text));
    }
    machine.unify_text(wanted, &text, form)
}

fn change(
    machine: &mut Machine,
    [text, changed, ..]: [Cell; 5],
    function: fn(&str) -> String,
    form: Form,
) -> Outcome {
    let text = function(&machine.text(text)?);
    machine.unify_text(changed, &text, form)
}

/// The names are a list of `Name = Variable`. The text is known to be a term.
fn read_with_names(machine: &mut Machine, [text, term, names, ..]: [Cell; 5]) -> Outcome {
    let read = parse_term(Snippet::unplaced(&machine.text(text)?), &machine.database.notation)?;
    let mut scope = Scope::default();
    let read = machine.heap.import(&read, &mut machine.database.atoms, &mut scope)?;
    let mut equations = Vec::new();
    for (name, variable) in scope.variables {
        let name = machine.atom(&name);
        equations.push(machine.term("=", &[name, variable]));
    }
    Ok(machine.unify(term, read)? && machine.unify_list(names, &equations)?)
}

fn char_code(machine: &mut Machine, [character, code, ..]: [Cell; 5]) -> Outcome {
    let known = machine.character(if character.is_variable() { code } else { character })?;
    Ok(machine.unify_text(character, &known.to_string(), Form::Atom)?
        && machine.unify(code, Cell::count(known as usize))?)
}

fn length(machine: &mut Machine, [text, length, ..]: [Cell; 5]) -> Outcome {
    if !length.is_variable() {
        machine.integer(length)?;
    }
    let count = machine.shared_text(text)?.chars().count();
    machine.unify(length, Cell::count(count))
}

fn join_or_split(machine: &mut Machine, [list, separator, whole, ..]: [Cell; 5]) -> Outcome {
    let separator = machine.text(separator)?;
    if machine.heap.variables(list).is_empty() || whole.is_variable() || separator.is_empty() {
        let parts: Outcome<Vec<String>> =
            machine.list(list)?.into_iter().map(|part| machine.text(part)).collect();
        return machine.unify_text(whole, &parts?.join(&separator), Form::Atom);
    }
    let parts: Vec<Cell> = machine.text(whole)?.split(&separator).map(|part| machine.atom(part)).collect();
    machine.unify_list(list, &parts)
}

fn split_string(machine: &mut Machine, [text, separators, padding, list, ..]: [Cell; 5]) -> Outcome {
    let (text, separators, padding) =
        (machine.list_text(text)?, machine.list_text(separators)?, machine.list_text(padding)?);
    let is_padding = |c| padding.contains(c);
    let (mut rest, mut parts) = (Some(text.trim_end_matches(is_padding)), Vec::new());
    // Padding goes first, so separators that are also padding count as one.
    while let Some(text) = rest.map(|rest| rest.trim_start_matches(is_padding)) {
        let split = text.split_once(|c| separators.contains(c));
        parts.push(machine.heap.string(split.map_or(text, |(part, _)| part).trim_end_matches(is_padding)));
        rest = split.map(|(_, rest)| rest);
    }
    machine.unify_list(list, &parts)
}

/// How many characters come before each occurrence of `part`.
fn occurrences(machine: &mut Machine, [text, part, list, ..]: [Cell; 5]) -> Outcome {
    let (text, part) = (machine.text(text)?, machine.text(part)?);
    let starts =
        text.char_indices().map(|(start, _)| start).chain([text.len()]).take_while(|_| !limits::alarmed());
    let found = starts.enumerate().filter(|(_, start)| text[*start..].starts_with(&part));
    machine.unify_list(list, &found.map(|(before, _)| Cell::count(before)).collect::<Vec<_>>())
}

fn char_class(machine: &mut Machine, [character, class, ..]: [Cell; 5]) -> Outcome {
    let c = machine.character(character)?;
    Ok(match &*machine.name(class)? {
        "alnum" => c.is_alphanumeric(),
        "alpha" => c.is_alphabetic(),
        "csym" => c.is_alphanumeric() || c == '_',
        "csymf" => c.is_alphabetic() || c == '_',
        "digit" => c.is_ascii_digit(),
        "space" => c.is_whitespace(),
        "white" => c == ' ' || c == '\t',
        "upper" => c.is_uppercase(),
        "lower" => c.is_lowercase(),
        "punct" => c.is_ascii_punctuation(),
        "graph" => !c.is_whitespace() && !c.is_control(),
        "ascii" => c.is_ascii(),
        "cntrl" => c.is_control(),
        "end_of_line" => c == '\n' || c == '\r',
        "newline" => c == '\n',
        _ => return Err(machine.domain_error("char_type", class)),
    })
}
