//! Removing left recursion, direct and indirect, by Paull's algorithm.

use super::analysis;
use super::ast::Repeat;
use super::model::{Grammar, Nonterminal, Production, Symbol};
use crate::{Result, limits};
use rustc_hash::FxHashSet;

type Body = Vec<Symbol>;

/// A grammar with the same words and no left recursion. It has no labels and no precedence levels.
pub fn unleft(grammar: &Grammar) -> Result<Grammar> {
    let grammar = analysis::without_dead_ends(grammar);
    let mut rules = Rules::of(&grammar);
    rules.remove_left_recursion()?;
    if analysis::left_recursion(&rules.grammar())?.iter().any(Option::is_some) {
        // It was hidden behind something nullable. The algorithm is sure to work with no ε and no cycle.
        rules = Rules::of(&grammar);
        rules.remove_empty_bodies()?;
        rules.remove_cycles()?;
        rules.remove_left_recursion()?;
    }
    if (0..grammar.nonterminals.len()).any(|index| rules.has_rewritten_repeat(index, &grammar)) {
        rules.name_repeats();
    }
    Ok(rules.grammar())
}

struct Rules {
    /// The symbols. Its own productions are not used.
    frame: Grammar,
    bodies: Vec<Vec<Body>>,
    /// The nonterminals in the order in which they are printed, each with those made from it.
    order: Vec<Vec<usize>>,
}

impl Rules {
    fn of(grammar: &Grammar) -> Rules {
        let mut bodies = vec![vec![]; grammar.nonterminals.len()];
        grammar
            .productions
            .iter()
            .for_each(|production| bodies[production.head].push(production.body.clone()));
        let order = (0..bodies.len()).map(|nonterminal| vec![nonterminal]).collect();
        Rules { frame: Grammar { productions: vec![], ..grammar.clone() }, bodies, order }
    }

    fn grammar(&self) -> Grammar {
        let start = self.frame.start;
        let heads =
            [start].into_iter().chain(self.order.iter().flatten().copied().filter(|head| *head != start));
        let productions = heads.flat_map(|head| {
            self.bodies[head].iter().map(move |body| Production {
                head,
                body: body.clone(),
                ..Default::default()
            })
        });
        analysis::without_dead_ends(&Grammar { productions: productions.collect(), ..self.frame.clone() })
    }

    fn remove_left_recursion(&mut self) -> Result<()> {
        let recursion = analysis::left_recursion(&self.grammar())?;
        let recursive: Vec<usize> = (0..recursion.len()).filter(|one| recursion[*one].is_some()).collect();
        for (position, &head) in recursive.iter().enumerate() {
            for &earlier in recursive[..position].iter().filter(|one| recursion[**one] == recursion[head]) {
                self.substitute(head, earlier)?;
            }
            self.remove_direct(head)?;
        }
        Ok(())
    }

    // A → B γ  and  B → δ₁ | δ₂    give    A → δ₁ γ | δ₂ γ
    fn substitute(&mut self, head: usize, earlier: usize) -> Result<()> {
        let mut bodies = Vec::new();
        for body in std::mem::take(&mut self.bodies[head]) {
            limits::poll()?;
            match body.strip_prefix(&[Symbol::Nonterminal(earlier)]) {
                Some(rest) => bodies.extend(self.bodies[earlier].iter().map(|start| [start, rest].concat())),
                None => bodies.push(body),
            }
        }
        self.bodies[head] = distinct(bodies)?;
        Ok(())
    }

    // A → A α | β    gives    A → β A'  and  A' → α A' | ε
    fn remove_direct(&mut self, head: usize) -> Result<()> {
        limits::poll()?;
        let itself = [Symbol::Nonterminal(head)];
        let bodies = std::mem::take(&mut self.bodies[head]).into_iter().filter(|body| *body != itself);
        let (recursive, others): (Vec<Body>, Vec<Body>) = bodies.partition(|body| body.starts_with(&itself));
        if recursive.is_empty() {
            self.bodies[head] = others;
            return Ok(());
        }
        let primed = self.add_primed(head);
        let then_primed = |symbols: &[Symbol]| [symbols, &[Symbol::Nonterminal(primed)]].concat();
        self.bodies[head] = others.iter().map(|body| then_primed(body)).collect();
        self.bodies[primed] = recursive.iter().map(|body| then_primed(&body[1..])).chain([vec![]]).collect();
        Ok(())
    }

    /// Every body comes with and without each nullable symbol. A new start keeps the empty word.
    fn remove_empty_bodies(&mut self) -> Result<()> {
        let nullable = analysis::nullable(&self.grammar());
        for bodies in &mut self.bodies {
            let mut all = Vec::new();
            for body in bodies.iter() {
                let mut variants: Vec<Body> = vec![vec![]];
                for symbol in body {
                    let is_optional = symbol.nonterminal().is_some_and(|part| nullable[part]);
                    let without = if is_optional { variants.clone() } else { vec![] };
                    variants.iter_mut().for_each(|variant| variant.push(*symbol));
                    variants = distinct(variants.into_iter().chain(without))?;
                }
                all.extend(variants.into_iter().filter(|variant| !variant.is_empty()));
            }
            *bodies = distinct(all)?;
        }
        let old_start = self.frame.start;
        if nullable[old_start] {
            self.frame.start = self.add_primed(old_start);
            self.bodies[self.frame.start] = vec![vec![Symbol::Nonterminal(old_start)], vec![]];
        }
        Ok(())
    }

    /// Nonterminals with A ⇒+ B ⇒+ A have the same words, so each gets the other bodies of all of them.
    fn remove_cycles(&mut self) -> Result<()> {
        let unit = |body: &Body| if let [only] = body[..] { only.nonterminal() } else { None };
        let edges: Vec<Vec<usize>> =
            self.bodies.iter().map(|all| all.iter().filter_map(unit).collect()).collect();
        let cycles = analysis::cycles(&edges)?;
        let before = self.bodies.clone();
        for head in (0..cycles.len()).filter(|head| cycles[*head].is_some()) {
            let bodies =
                (0..cycles.len()).filter(|other| cycles[*other] == cycles[head]).flat_map(|i| &before[i]);
            let leaving =
                bodies.filter(|body| unit(body).is_none_or(|target| cycles[target] != cycles[head]));
            self.bodies[head] = distinct(leaving.cloned())?;
        }
        Ok(())
    }

    fn add_primed(&mut self, original: usize) -> usize {
        let stem = &self.frame.nonterminals[original];
        let primed = self.fresh(format!("{}'", stem.bare_name()), stem);
        self.frame.nonterminals.push(primed);
        self.bodies.push(vec![]);
        self.order.push(vec![]);
        self.order[original].push(self.bodies.len() - 1);
        self.bodies.len() - 1
    }

    /// A nonterminal that is written like `model`, and named `name` with as many more primes as make it new.
    fn fresh(&self, mut name: String, model: &Nonterminal) -> Nonterminal {
        while self.frame.nonterminals.iter().any(|other| other.bare_name() == name)
            || self.frame.terminals.iter().any(|terminal| *terminal.text == name)
        {
            name.push('\'');
        }
        let name = if model.name.starts_with('<') { format!("<{name}>") } else { name };
        Nonterminal { name: name.into(), repeat: None, span: model.span }
    }

    fn has_rewritten_repeat(&self, nonterminal: usize, original: &Grammar) -> bool {
        let before = || original.productions.iter().filter(|production| production.head == nonterminal);
        original.nonterminals[nonterminal].repeat.is_some()
            && !before().map(|production| &production.body).eq(&self.bodies[nonterminal])
    }

    /// Makes ordinary nonterminals of the repetitions, whose signs no longer tell their rules.
    fn name_repeats(&mut self) {
        for index in 0..self.frame.nonterminals.len() {
            let nonterminal = &self.frame.nonterminals[index];
            let suffix = match nonterminal.repeat {
                Some(Repeat::AtLeastOnce) => "plus",
                Some(Repeat::AnyNumber) => "star",
                Some(Repeat::AtMostOnce) => "option",
                None => continue,
            };
            self.frame.nonterminals[index] =
                self.fresh(format!("{}-{suffix}", nonterminal.bare_name()), nonterminal);
        }
    }
}

fn distinct(bodies: impl IntoIterator<Item = Body>) -> Result<Vec<Body>> {
    let (mut seen, mut kept) = (FxHashSet::default(), Vec::new());
    for body in bodies {
        limits::poll()?;
        if seen.insert(body.clone()) {
            kept.push(body);
        }
    }
    Ok(kept)
}
