//! `:quiz`: the student gives each next term, and is told why a wrong one is wrong.

use crate::render::{self, Style};
use semlab_semantics::classroom::{Exercise, Verdict};
use semlab_semantics::context::Context;
use semlab_semantics::language::Language;
use semlab_semantics::view::View;
use semlab_syntax::diagnostic::{Kind, counted};
use semlab_syntax::{Result, Role, Snippet, Text};

const INSTRUCTIONS: &str = "Type the term after the next step. `?` shows it, and `:q` leaves.";

/// Reads its answers a line at a time from the host, so they may also be piped in. Gives the score.
pub fn quiz(language: &dyn Language, program: Snippet, context: &mut Context, style: &Style) -> Result<View> {
    let exercise = Exercise::new(language, program, context)?;
    let mut quiz = Quiz { exercise, context, style };
    if quiz.is_over()? {
        return Ok(View::line(quiz.present().then(" has no step to make")));
    }
    quiz.say(Text::of(Role::Comment, INSTRUCTIONS))?;
    let (mut asked, mut right) = (0, 0);
    let mut lines = loop {
        if quiz.is_over()? {
            break quiz.ending();
        }
        let Some(is_right) = quiz.question(asked + 1)? else { break vec![] };
        asked += 1;
        right += usize::from(is_right);
    };
    lines.push(format!("score: {right} of {} right at the first try", counted(asked, "step")).into());
    Ok(View::Lines(lines))
}

struct Quiz<'a, 'c> {
    exercise: Exercise<'a>,
    context: &'a mut Context<'c>,
    style: &'a Style,
}

impl Quiz<'_, '_> {
    fn is_over(&mut self) -> Result<bool> {
        Ok(self.exercise.has_come_round() || self.exercise.expected(self.context)?.is_empty())
    }

    /// Whether the first try was right. `None` if the student leaves.
    fn question(&mut self, number: usize) -> Result<Option<bool>> {
        self.say(self.present())?;
        let mut is_first_try = true;
        loop {
            self.context.host.write(&render::plain(&format!("step {number} → "), self.style))?;
            let Some(line) = self.context.host.read_line()? else {
                return self.say(Text::new()).map(|()| None);
            };
            let answer = line.trim();
            let answer =
                ["=>", "->", "→", "⇒"].iter().find_map(|arrow| answer.strip_prefix(arrow)).unwrap_or(answer);
            match answer {
                "" => self.say(Text::of(Role::Comment, INSTRUCTIONS))?,
                ":q" | ":quit" => return Ok(None),
                "?" => {
                    self.exercise.skip(self.context)?;
                    let step = self.exercise.present();
                    let shown = Text::from("answer: ").then(step.term.to_string()).then(", by ");
                    self.say(shown.with(Role::Keyword, &step.rule))?;
                    return Ok(Some(false));
                }
                _ => match self.exercise.attempt(Snippet::unplaced(answer), self.context) {
                    Ok(verdict @ Verdict::Right(_)) => {
                        self.say(Text::of(Role::Good, "right").then(": ").then(verdict.text()))?;
                        return Ok(Some(is_first_try));
                    }
                    Ok(Verdict::Renamed) => {
                        self.say("right: alpha, which only renames; now make the step".into())?
                    }
                    // `q` may be a variable, so it means to leave only where it is not the answer.
                    _ if matches!(answer, "q" | "quit") => return Ok(None),
                    Ok(verdict) => {
                        is_first_try = false;
                        self.say(verdict.text())?;
                    }
                    Err(error) if error.kind == Kind::Interrupted => return Err(error),
                    Err(error) => {
                        self.say(Text::of(Role::Bad, "not a term").then(format!(": {}", error.message)))?
                    }
                },
            }
        }
    }

    /// Without its focus, since finding the redex is a part of the question.
    fn present(&self) -> Text {
        let step = self.exercise.present();
        let mut text = step.term.clone();
        text.pieces.iter_mut().for_each(|piece| piece.focused = false);
        if step.state.is_empty() {
            text
        } else {
            text.with(Role::Comment, format!("   {}", step.state.join(", ")))
        }
    }

    fn ending(&self) -> Vec<Text> {
        let note = self.exercise.present().note.iter().map(|note| Text::of(Role::Comment, note));
        note.chain(self.exercise.run().steps().result.iter().map(|line| line.as_str().into())).collect()
    }

    fn say(&mut self, text: Text) -> Result<()> {
        self.context.host.write(&(render::text(&text, self.style) + "\n"))
    }
}
