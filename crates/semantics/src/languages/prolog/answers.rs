//! The answers of a query, as the user sees them.

use super::eval::{Exception, Found, Machine, Query};
use super::terms::{Cell, Export};
use rustc_hash::{FxHashMap, FxHashSet};
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::prolog::{Style, Term, print};
use semlab_syntax::{Name, Result, limits};

const LONGEST_LIST: usize = 100;

impl Machine<'_> {
    /// Writes each answer as it is found. Says whether the program halted.
    pub fn answer_query(&mut self, goal: &Term) -> Result<bool> {
        let mut query = self.open(goal)?;
        let mut count = 0;
        loop {
            let found = self.next_answer(&mut query);
            let has_news = !matches!(found, Ok(Found::NoMore | Found::Halted)) && !limits::alarmed();
            if has_news && matches!(self.console.confirm(), Err(Exception::Halt)) {
                return self.console.end_line(".").map(|_| false);
            }
            match found {
                Ok(Found::Answer) if count == limits::current().answers => {
                    self.console.end_line(" ;")?;
                    self.console.host.write("...\n")?;
                    let mut report = limits::too_many_answers();
                    report.kind = Kind::Warning;
                    self.console.host.report(report);
                    return Ok(false);
                }
                Ok(Found::Answer) => self.write_answer(&query)?,
                Ok(Found::NoMore) => return self.end_answers().map(|()| false),
                Ok(Found::Halted) => return self.console.end_line(".").map(|had_answer| !had_answer),
                Err(error) => return self.console.end_line(" ;").and(Err(error)),
            }
            count += 1;
        }
    }

    fn write_answer(&mut self, query: &Query) -> Result<()> {
        let text = self.answer_text(self.bindings(query))?;
        self.console.answer(&text)
    }

    pub fn end_answers(&mut self) -> Result<()> {
        if self.console.end_line(".")? { Ok(()) } else { self.console.host.write("false.\n") }
    }

    /// `X = 1, Y = [a, b]`, or `true`.
    pub fn answer_text(&mut self, bindings: Vec<(Name, Cell)>) -> Result<String> {
        let is_shown = |name: &Name| !name.starts_with('_');
        let (shown, hidden): (Vec<_>, Vec<_>) = bindings.into_iter().partition(|(name, _)| is_shown(name));
        // A variable is called by the last name that it has.
        let mut names: FxHashMap<Cell, Name> =
            hidden.iter().chain(&shown).map(|(name, value)| (*value, name.clone())).collect();

        let mut equations = shown.clone();
        equations.retain(|(name, value)| !value.is_variable() || names[value] != *name);
        self.name_cycles(&mut equations, &mut names)?;

        let mut terms: Vec<Cell> = equations.iter().map(|(_, value)| *value).collect();
        let values = self.heap.list(&shown.iter().map(|(_, value)| *value).collect::<Vec<_>>());
        for sides in self.heap.waiting_differences(values) {
            terms.push(self.term("dif", &sides));
        }
        let mut terms = self.answer_export().lettered(&terms, "_", names)?;
        // The names of one variable make a chain: `X = Y, Y = Z`.
        let mut next_name = FxHashMap::default();
        for ((name, value), term) in equations.iter().zip(&mut terms).rev() {
            if value.is_variable()
                && let Some(next) = next_name.insert(*value, name.clone())
            {
                *term = Term::Variable(next);
            }
        }
        let mut parts = Vec::new();
        for (index, term) in terms.iter().enumerate() {
            let text = print(term, &self.database.notation, Style::ANSWER)?;
            parts.push(
                equations.get(index).map_or_else(|| text.clone(), |(name, _)| format!("{name} = {text}")),
            );
        }
        Ok(if parts.is_empty() { "true".to_owned() } else { parts.join(", ") })
    }

    /// A term that contains itself is written with a name for itself, which gets an equation if it has none.
    fn name_cycles(
        &self,
        equations: &mut Vec<(Name, Cell)>,
        names: &mut FxHashMap<Cell, Name>,
    ) -> Result<()> {
        let mut defined: FxHashSet<Cell> = equations.iter().map(|(_, value)| *value).collect();
        let (mut next, written) = (0, equations.len());
        while let Some(&(_, value)) = equations.get(next) {
            self.answer_export().named(value, &mut |cell| {
                if cell.is_structure() && defined.insert(cell) {
                    let name = names
                        .entry(cell)
                        .or_insert_with(|| format!("_S{}", equations.len() - written + 1).into());
                    equations.push((name.clone(), cell));
                }
                Name::default()
            })?;
            next += 1;
        }
        Ok(())
    }

    fn answer_export(&self) -> Export<'_> {
        Export { longest_list: LONGEST_LIST, names_numbered: true, ..self.export() }
    }
}
