//! `:step`: a run, a key at a time.

use super::screen::Screen;
use super::walk::{Walk, Way};
use crate::render::{self, Style};
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use semlab_semantics::context::Context;
use semlab_semantics::language::Language;
use semlab_semantics::view::{Table, View};
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::{Result, Role, Snippet, Text};

/// A page of the menu has a digit for each way.
const WAYS_PER_PAGE: usize = 9;

enum Action {
    Forward,
    Back,
    Restart,
    RunOn,
    SelectNext,
    SelectPrevious,
    Pick(usize),
    Leave,
}

/// Needs a terminal. Gives the steps that were taken.
pub fn step(language: &dyn Language, program: Snippet, context: &mut Context, style: &Style) -> Result<View> {
    let mut walk = Walk::new(language, program, context)?;
    let mut screen = Screen::take()?;
    let (mut ways, mut selected) = (walk.ways(context), 0);
    loop {
        let (width, height) = screen.size();
        screen.draw(&frame(&walk, &ways, selected, height, &Style { width, ..*style }))?;
        let Some(action) = screen.key()?.and_then(action) else { continue };
        match action {
            Action::SelectNext | Action::SelectPrevious => {
                let by = if matches!(action, Action::SelectNext) { 1 } else { ways.len().saturating_sub(1) };
                selected = (selected + by) % ways.len().max(1);
                continue;
            }
            Action::Forward => take(&mut walk, ways.get(selected), &mut screen, context)?,
            Action::Pick(digit) => {
                take(&mut walk, ways.get(page_start(selected) + digit), &mut screen, context)?
            }
            Action::RunOn => {
                take(&mut walk, ways.get(selected).filter(|_| selected > 0), &mut screen, context)?;
                screen.lend(|| walk.run_on(context))?;
            }
            Action::Back => walk.back(1),
            Action::Restart => walk.back(usize::MAX),
            Action::Leave => return Ok(View::Steps(walk.trail(usize::MAX, None))),
        }
        (ways, selected) = (walk.ways(context), 0);
    }
}

fn take(walk: &mut Walk, way: Option<&Way>, screen: &mut Screen, context: &mut Context) -> Result<()> {
    match way {
        Some(way) if walk.needs_running(way) => screen.lend(|| walk.take(way, context)),
        Some(way) => walk.take(way, context),
        None => Ok(()),
    }
}

fn action(key: KeyEvent) -> Option<Action> {
    Some(match key.code {
        KeyCode::Char('c' | 'd') if key.modifiers.contains(KeyModifiers::CONTROL) => Action::Leave,
        KeyCode::Char('j') if key.modifiers.contains(KeyModifiers::CONTROL) => Action::Forward,
        KeyCode::Char('q') | KeyCode::Esc => Action::Leave,
        KeyCode::Char(' ' | 'n' | 'f') | KeyCode::Enter | KeyCode::Right | KeyCode::PageDown => {
            Action::Forward
        }
        KeyCode::Char('b' | 'p') | KeyCode::Backspace | KeyCode::Left | KeyCode::PageUp => Action::Back,
        KeyCode::Char('r') | KeyCode::End => Action::RunOn,
        KeyCode::Home => Action::Restart,
        KeyCode::Down | KeyCode::Tab => Action::SelectNext,
        KeyCode::Up | KeyCode::BackTab => Action::SelectPrevious,
        KeyCode::Char(digit) => Action::Pick(digit.to_digit(10)?.checked_sub(1)? as usize),
        _ => return None,
    })
}

fn page_start(selected: usize) -> usize {
    selected - selected % WAYS_PER_PAGE
}

/// The steps so far, the ways on if there is a choice, and the keys.
fn frame(walk: &Walk, ways: &[Way], selected: usize, height: usize, style: &Style) -> Vec<String> {
    let trail = walk.trail(height + 1, ways.get(selected));
    let faults = trail.diagnostics.iter().map(|fault| Text::of(Role::Bad, &fault.message)).collect();
    let mut parts = vec![View::Steps(trail), View::Lines(faults)];
    let has_choice = ways.len() > 1 || matches!(ways, [Way::Aside(_)]);
    if has_choice {
        parts.push(menu(walk, ways, selected, style.width));
    }
    let keys = match ways.len() {
        0 => "the end   b back   q leave",
        _ if has_choice => "Enter forward   Tab or 1-9 pick   b back   r run on   q leave",
        _ => "Enter forward   b back   r run on   q leave",
    };
    let mut lines = render::view(&View::Parts(parts), style);
    lines.push(render::text(&Text::of(Role::Comment, format!("step {}: {keys} ", walk.length())), style));
    lines
}

fn menu(walk: &Walk, ways: &[Way], selected: usize, width: usize) -> View {
    let branches = ways.iter().filter(|way| matches!(way, Way::Along(_))).count();
    let row = |(index, way): (usize, &Way)| {
        let (term, rule) = walk.preview(way);
        let kind = match way {
            Way::Along(_) if branches > 1 => format!("branch {} of {branches}", index + 1),
            Way::Along(_) => "next".to_owned(),
            Way::Aside(_) => "other redex".to_owned(),
        };
        let pointer = if index == selected { "▸" } else { " " };
        let term = Text::from(shortened(&term.to_string(), width / 2));
        let number = format!("{pointer} {}", index % WAYS_PER_PAGE + 1);
        vec![Text::of(Role::Good, number), term, Text::of(Role::Keyword, rule), Text::of(Role::Comment, kind)]
    };
    let rows = ways.iter().enumerate().skip(page_start(selected)).take(WAYS_PER_PAGE).map(row).collect();
    View::Table(Table { header: vec![], rows })
}
