//! A term as source again. Here the substitutions that were put off are carried out.
//!
//! What is shared or recursive is named by a `let` around the whole term, and a binder that would capture a
//! name is renamed. Neither is known before the term has been walked, so the walk is repeated until it
//! learns nothing new.

mod resugar;
mod substitute;
mod terms;

use super::callee::Local;
use super::store::Store;
use super::term::Term;
use crate::languages::lambda::Library;
use rustc_hash::{FxHashMap, FxHashSet};
use semlab_syntax::lambda::ast::{Binding, Expr, ExprKind};
use semlab_syntax::lambda::desugar::simple_binding;
use semlab_syntax::lambda::print;
use semlab_syntax::lexing::is_operator_char;
use semlab_syntax::{Name, Role, Span, Text, limits};
use std::collections::BTreeMap;

/// How many nodes are shown of one term.
const ROOM: usize = 1000;
const MOST_WALKS: usize = 6;
/// Stands for what there is no room for.
const ELLIPSIS: &str = "…";
/// Starts the name of something that has no syntax, such as `<wrong>`.
const UNWRITABLE: &str = "Unwritable";

pub struct Picture<'a> {
    pub term: Term,
    /// Whether it is only the surroundings of the redex, in a term that is too deep to show.
    pub is_excerpt: bool,
    /// The cells that are being evaluated, as far as they have come.
    pub contents: FxHashMap<u64, Term>,
    pub store: &'a Store,
    pub library: &'a Library,
}

/// Which bindings the `let` around the term shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bindings {
    All,
    OfValues,
}

/// What binders are called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// As written, unless that captures.
    Careful,
    /// The same, for a term that is to be run: it is never cut short.
    Exact,
    /// As written, whatever that captures.
    Careless,
    /// By their depth. Sugar that can be written in two ways is written in one.
    Canonical,
}

pub struct Drawing {
    pub expr: Expr,
    pub focus: Option<Expr>,
    /// A name that a binder captures, or would if it were not renamed.
    pub captured: Option<Name>,
}

impl<'a> Picture<'a> {
    pub fn of(term: Term, store: &'a Store, library: &'a Library) -> Self {
        Picture { term, is_excerpt: false, contents: FxHashMap::default(), store, library }
    }

    pub fn text(&self, bindings: Bindings) -> Text {
        let Drawing { expr, focus, .. } = self.draw(bindings, Naming::Careful);
        let shown = text(&expr, focus.as_ref(), self.library);
        if !self.is_excerpt {
            return shown;
        }
        Text::of(Role::Comment, ELLIPSIS).then(" ").then(shown).then(" ").with(Role::Comment, ELLIPSIS)
    }

    pub fn draw(&self, bindings: Bindings, naming: Naming) -> Drawing {
        let (mut knowledge, mut walks) = (Knowledge::default(), 0);
        loop {
            walks += 1;
            let known = knowledge.size();
            let mut walk = Walk::new(self, &mut knowledge, naming);
            let (expr, focus) = (walk.whole(bindings), walk.focus.take());
            if knowledge.size() == known || walks == MOST_WALKS {
                return Drawing { expr, focus, captured: knowledge.captors.into_keys().next() };
            }
        }
    }
}

pub fn text(expr: &Expr, focus: Option<&Expr>, library: &Library) -> Text {
    let mut text = match focus {
        Some(focus) => print::expr_focused(expr, focus, library.fixities()),
        None => print::expr(expr, library.fixities()),
    };
    for piece in text.pieces.iter_mut().filter(|piece| piece.role == Role::Constructor) {
        if let Some(shown) = piece.text.strip_prefix(UNWRITABLE).filter(|shown| shown.starts_with('<')) {
            (piece.text, piece.role) = (shown.to_owned(), Role::Bad);
        }
    }
    text
}

/// What the walks so far have found.
#[derive(Default)]
struct Knowledge {
    /// By their ids, the cells and local functions that need a name, with the one that each would like.
    named: BTreeMap<u64, Name>,
    /// The binders that must be renamed, with their new names.
    captors: BTreeMap<Name, Option<Name>>,
    globals: FxHashSet<Name>,
    binders: FxHashSet<Name>,
}

impl Knowledge {
    fn size(&self) -> usize {
        self.named.len() + self.captors.len()
    }
}

/// Something that the `let` around the term defines.
enum Definition {
    Value(Term),
    Function(Local),
}

struct Walk<'a> {
    picture: &'a Picture<'a>,
    knowledge: &'a mut Knowledge,
    naming: Naming,
    names: FxHashMap<u64, Name>,
    /// The definitions that the term uses, of which `pending` are still to be walked.
    used: FxHashSet<u64>,
    pending: Vec<(u64, Definition)>,
    /// The cells that have been written out, and those of them that the walk is inside.
    inlined: FxHashSet<u64>,
    inside: Vec<u64>,
    /// The enclosing binders, as written and as shown.
    binders: Vec<(Name, Name)>,
    is_under_lambda: bool,
    room: usize,
    focus: Option<Expr>,
}

impl<'a> Walk<'a> {
    fn new(picture: &'a Picture<'a>, knowledge: &'a mut Knowledge, naming: Naming) -> Self {
        let (mut names, mut taken) = (FxHashMap::default(), knowledge.globals.clone());
        for (id, wanted) in &knowledge.named {
            let name = fresh(wanted, |name| {
                taken.contains(name) || (name != &**wanted && knowledge.binders.contains(name))
            });
            taken.insert(name.clone());
            names.insert(*id, name);
        }
        for (old, new) in &mut knowledge.captors {
            let name = new.get_or_insert_with(|| {
                fresh(old, |name| taken.contains(name) || knowledge.binders.contains(name))
            });
            taken.insert(name.clone());
        }
        Walk {
            picture,
            knowledge,
            naming,
            names,
            used: FxHashSet::default(),
            pending: vec![],
            inlined: FxHashSet::default(),
            inside: vec![],
            binders: vec![],
            is_under_lambda: false,
            room: if naming == Naming::Exact { usize::MAX } else { ROOM },
            focus: None,
        }
    }

    fn whole(&mut self, shown: Bindings) -> Expr {
        let body = self.term(&self.picture.term);
        let mut bindings: BTreeMap<u64, Binding> = BTreeMap::new();
        while let Some((id, definition)) = self.pending.pop() {
            let name = self.names.get(&id).cloned().unwrap_or_default();
            match definition {
                Definition::Value(term) => _ = bindings.insert(id, simple_binding(name, self.term(&term))),
                Definition::Function(local) if shown == Bindings::All => {
                    _ = bindings.insert(id, self.local_function(name, &local))
                }
                Definition::Function(_) => {}
            }
        }
        if bindings.is_empty() { body } else { node(ExprKind::Let(bindings.into_values().collect(), body)) }
    }

    /// A use of something that the `let` around the term defines.
    fn reference(&mut self, id: u64, wanted: &Name, definition: Definition) -> Expr {
        self.knowledge.named.entry(id).or_insert_with(|| wanted.clone());
        if self.used.insert(id) {
            self.pending.push((id, definition));
        }
        match self.names.get(&id).cloned() {
            Some(name) => self.free_name(name),
            None => node(ExprKind::Var(wanted.clone())),
        }
    }

    fn global(&mut self, name: &Name) -> Expr {
        self.knowledge.globals.insert(name.clone());
        self.free_name(name.clone())
    }

    /// A name of the prelude's, whatever the user has defined.
    fn built_in(&mut self, name: &str) -> Expr {
        let name = name.into();
        let shown = self.global(&name);
        if self.naming == Naming::Exact { node(ExprKind::Builtin(name)) } else { shown }
    }

    fn free_name(&mut self, name: Name) -> Expr {
        if self.binders.iter().any(|(_, shown)| *shown == name) {
            self.knowledge.captors.entry(name.clone()).or_default();
        }
        node(ExprKind::Var(name))
    }

    /// Opens the scope of a binder, and gives the name that it is shown by.
    fn bind(&mut self, name: &Name) -> Name {
        self.knowledge.binders.insert(name.clone());
        let shown = match (self.naming, self.knowledge.captors.get(name)) {
            (Naming::Canonical, _) => format!("_{}", self.binders.len()).into(),
            (Naming::Careful | Naming::Exact, Some(Some(new))) => new.clone(),
            _ => name.clone(),
        };
        self.binders.push((name.clone(), shown.clone()));
        shown
    }

    /// Whether there is room for one more node.
    fn has_room(&mut self) -> bool {
        self.room = self.room.saturating_sub(1);
        self.room > 0 && limits::poll().is_ok()
    }
}

/// `x`, `x'`, `x''`, `x3`...: the first that is not taken.
fn fresh(name: &str, is_taken: impl Fn(&str) -> bool) -> Name {
    let candidate = |number: usize| match number {
        _ if name.starts_with(is_operator_char) => format!("{name}{}", "!".repeat(number)),
        0..=2 => format!("{name}{}", "'".repeat(number)),
        _ => format!("{name}{number}"),
    };
    (0..).map(candidate).find(|name| !is_taken(name)).unwrap_or_default().into()
}

fn node(kind: ExprKind) -> Expr {
    Expr::new(kind, Span::NOWHERE)
}

fn ellipsis() -> Expr {
    node(ExprKind::Var(ELLIPSIS.into()))
}
