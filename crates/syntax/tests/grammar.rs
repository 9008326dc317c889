//! Laws of the grammar algorithms, on random grammars and against plain reference definitions.

use fastrand::Rng;
use semlab_syntax::Snippet;
use semlab_syntax::grammar::precedence::PrecedenceTable;
use semlab_syntax::grammar::{
    Count, Grammar, Parse, Symbol, WordParser, analysis, entries, parser, print, resolve, shortest_words,
    unleft,
};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

fn grammar(text: &str) -> Grammar {
    let read = |entry| parser::rule(entry).expect("a readable rule").expect("a rule");
    let rules: Vec<_> = entries::split(Snippet::unplaced(text)).into_iter().map(read).collect();
    resolve(&rules.iter().collect::<Vec<_>>(), None).expect("a grammar")
}

fn parser_of(text: &str) -> WordParser {
    WordParser::new(Rc::new(grammar(text))).expect("a language with words")
}

fn printed(grammar: &Grammar) -> String {
    print::rules(grammar).iter().map(|line| format!("{line}\n")).collect()
}

fn parse<'a>(parser: &WordParser, word: &'a str) -> Option<Parse<'a>> {
    parser.parse(Snippet::unplaced(word), 4).ok()
}

/// Grammars with ε, cycles and every kind of recursion, whose languages are not empty.
fn random_parsers(seed: u64, count: usize) -> impl Iterator<Item = (String, WordParser)> {
    let mut rng = Rng::with_seed(seed);
    let texts = std::iter::repeat_with(move || {
        let names = &["S", "A", "B"][..rng.usize(1..=3)];
        let symbols = [names, &["a", "b"]].concat();
        let mut rule = |name| {
            let bodies: Vec<String> = (0..rng.usize(1..=3))
                .map(|_| (0..rng.usize(0..=3)).map(|_| symbols[rng.usize(..symbols.len())]).collect())
                .collect();
            format!("{name} ::= {}\n", bodies.join(" | "))
        };
        names.iter().map(&mut rule).collect::<String>()
    });
    texts
        .filter_map(|text| WordParser::new(Rc::new(grammar(&text))).ok().map(|parser| (text, parser)))
        .take(count)
}

/// The shortest first, and then in alphabetical order.
fn all_words(longest: usize) -> Vec<String> {
    let word =
        |length: usize, bits: usize| (0..length).rev().map(|bit| ['a', 'b'][bits >> bit & 1]).collect();
    (0..=longest).flat_map(|length| (0..1 << length).map(move |bits| word(length, bits))).collect()
}

/// Counts trees by trying every way to cut the word.
struct BruteForce<'a> {
    grammar: &'a Grammar,
    known: HashMap<(usize, &'a str, usize), u64>,
}

impl<'a> BruteForce<'a> {
    fn trees(&mut self, head: usize, word: &'a str, height: usize) -> u64 {
        if height == 0 {
            return 0;
        }
        if let Some(known) = self.known.get(&(head, word, height)) {
            return *known;
        }
        let own = self.grammar.productions.iter().filter(|production| production.head == head);
        let count = own.map(|one| self.rows(&one.body, word, height - 1)).fold(0, u64::saturating_add);
        self.known.insert((head, word, height), count);
        count
    }

    fn rows(&mut self, body: &[Symbol], word: &'a str, height: usize) -> u64 {
        match body.split_first() {
            None => u64::from(word.is_empty()),
            Some((Symbol::Terminal(terminal), rest)) => word
                .strip_prefix(&*self.grammar.terminals[*terminal].text)
                .map_or(0, |after| self.rows(rest, after, height)),
            Some((Symbol::Nonterminal(first), rest)) => (0..=word.len())
                .map(|cut| {
                    self.trees(*first, &word[..cut], height).saturating_mul(self.rows(
                        rest,
                        &word[cut..],
                        height,
                    ))
                })
                .fold(0, u64::saturating_add),
        }
    }
}

#[test]
fn tree_counts_agree_with_brute_force() {
    // A higher tree of these words repeats a nonterminal over the same tokens, and so can be pumped.
    const HIGHEST: usize = 3 * 5;
    let words = all_words(4);
    for (text, parser) in random_parsers(1, 120) {
        let mut brute = BruteForce { grammar: &parser.grammar, known: HashMap::new() };
        for word in &words {
            let expected = match (brute.trees(0, word, HIGHEST), brute.trees(0, word, 2 * HIGHEST)) {
                (0, _) => None,
                (low, high) if low < high || high == u64::MAX => Some(Count::Infinite),
                (count, _) => Some(Count::Finite(count.into())),
            };
            assert_eq!(parse(&parser, word).map(|parse| parse.count), expected, "`{word}` in\n{text}");
        }
    }
}

#[test]
fn the_trees_given_are_distinct_trees_of_the_word() {
    let words = all_words(5);
    for (text, parser) in random_parsers(2, 100) {
        for parse in words.iter().filter_map(|word| parse(&parser, word)) {
            let trees: HashSet<_> = parse.others.iter().chain([&parse.tree]).collect();
            let expected = match &parse.count {
                Count::Finite(count) => usize::try_from(count).map_or(4, |count| count.min(4)),
                Count::Infinite => 4,
            };
            assert_eq!(trees.len(), expected, "`{}` in\n{text}", parse.source.text);
            for tree in trees {
                assert_eq!(tree.tokens(0), 0..parse.tokens.len());
                let symbol = |node| match tree.production(node) {
                    Some(index) => Some(Symbol::Nonterminal(parser.grammar.productions[index].head)),
                    None => parse.tokens[tree.tokens(node).start].symbol,
                };
                for node in 0..tree.size() {
                    let body =
                        tree.production(node).map_or(&[][..], |one| &parser.grammar.productions[one].body);
                    assert_eq!(tree.children(node).filter_map(symbol).collect::<Vec<_>>(), body, "{text}");
                }
            }
        }
    }
}

#[test]
fn the_shortest_words_are_the_first_that_are_accepted() {
    let words = all_words(5);
    for (text, parser) in random_parsers(3, 100) {
        let listed = print::words(&parser.grammar, &shortest_words(&parser, 12).unwrap());
        let listed: Vec<String> = listed.iter().map(|word| word.to_string().replace('ε', "")).collect();
        assert!(listed.iter().all(|word| parse(&parser, word).is_some()), "{text}");
        let accepted: Vec<&String> =
            words.iter().filter(|word| parse(&parser, word).is_some()).take(12).collect();
        assert_eq!(listed.iter().filter(|word| word.len() <= 5).collect::<Vec<_>>(), accepted, "{text}");
    }
}

#[test]
fn unleft_keeps_the_language_and_leaves_no_left_recursion() {
    let words = all_words(4);
    for (text, parser) in random_parsers(4, 120) {
        let rewritten = printed(&unleft(&parser.grammar).unwrap());
        let after = parser_of(&rewritten);
        let recursion = analysis::left_recursion(&after.grammar).unwrap();
        assert!(recursion.iter().all(Option::is_none), "{text}became\n{rewritten}");
        for word in &words {
            let verdicts = [&parser, &after].map(|parser| parse(parser, word).is_some());
            assert_eq!(verdicts[0], verdicts[1], "`{word}` in\n{text}and\n{rewritten}");
        }
    }
}

#[test]
fn a_rejection_is_at_the_first_token_that_no_word_has_there() {
    let words = all_words(4);
    for (text, parser) in random_parsers(5, 150) {
        let known = print::words(&parser.grammar, &shortest_words(&parser, 40).unwrap());
        for word in words.iter().filter(|word| !word.is_empty()) {
            let Err(error) = parser.parse(Snippet::new(word, 1), 1) else { continue };
            let through_culprit = &word[..error.labels[0].0.end as usize - 1];
            let can_go_on = known.iter().any(|other| other.to_string().starts_with(through_culprit));
            assert!(error.is_incomplete() || !can_go_on, "`{word}` in\n{text}");
            let before_culprit = &through_culprit[..through_culprit.len() - 1];
            let earlier = parser.parse(Snippet::unplaced(before_culprit), 1).err();
            assert!(before_culprit.is_empty() || earlier.is_none_or(|error| error.is_incomplete()), "{text}");
        }
    }
}

#[test]
fn a_printed_grammar_is_read_as_the_same_grammar() {
    let texts = [
        "[num] E ::= nat\n[neg] > - E\n[op] > E + E (left) | E '|' E (left)\n> E ? (none)",
        "<list> ::= [ <item>* ] | <item>+ ;\n[c] <item> ::= 0 | ... | 9\n<item> ::= \"nat\" | '\"' | <id>?",
        "S → if E then S | \"ab\" | 'S' | \"ε\" | \"...\" | ab\nE → True | ¬E | \"(left)\" | E||E",
    ];
    let shape = |grammar: &Grammar| {
        let shape = |one: &semlab_syntax::grammar::Production| {
            let kinds: Vec<_> =
                one.body.iter().map(|one| one.terminal().map(|t| grammar.terminals[t].kind)).collect();
            format!(
                "{} {} {kinds:?} {} {:?}",
                one.label,
                print::production(grammar, one),
                one.level,
                one.associativity
            )
        };
        grammar.productions.iter().map(shape).collect::<HashSet<_>>()
    };
    for text in texts.map(str::to_owned).into_iter().chain(random_parsers(6, 100).map(|(text, _)| text)) {
        let original = grammar(&text);
        assert_eq!(shape(&grammar(&printed(&original))), shape(&original), "{}", printed(&original));
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Fixity {
    Left,
    Right,
    Prefix,
    Postfix,
}

/// Precedence climbing, with every operation in brackets. The operators are listed from tight to loose.
fn climb(rest: &mut &[char], operators: &[(char, Fixity)], below: usize) -> String {
    let level = |sign: char| operators.iter().position(|(known, _)| *known == sign);
    let first = *rest.split_off_first().expect("an operand");
    let mut left = match level(first) {
        Some(level) => format!("({first}{})", climb(rest, operators, level)),
        None => first.to_string(),
    };
    while let Some(level) = rest.first().and_then(|sign| level(*sign)).filter(|level| *level < below) {
        rest.split_off_first();
        left = match operators[level] {
            (sign, Fixity::Left) => format!("({left}{sign}{})", climb(rest, operators, level)),
            (sign, Fixity::Right) => format!("({left}{sign}{})", climb(rest, operators, level + 1)),
            (sign, _) => format!("({left}{sign})"),
        };
    }
    left
}

fn bracketed(parse: &Parse, node: usize) -> String {
    match parse.tree.tokens(node) {
        tokens if tokens.len() == 1 => parse.text(tokens).to_owned(),
        _ => format!(
            "({})",
            parse.tree.children(node).map(|child| bracketed(parse, child)).collect::<String>()
        ),
    }
}

#[test]
fn precedence_levels_agree_with_precedence_climbing() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..60 {
        let fixities = [Fixity::Left, Fixity::Right, Fixity::Prefix, Fixity::Postfix];
        let operators: Vec<(char, Fixity)> =
            "+*^!~".chars().map(|sign| (sign, fixities[rng.usize(..4)])).collect();
        let level = |(sign, fixity): &(char, Fixity)| match fixity {
            Fixity::Left => format!("\n> E {sign} E (left)"),
            Fixity::Right => format!("\n> E {sign} E (right)"),
            Fixity::Prefix => format!("\n> {sign} E"),
            Fixity::Postfix => format!("\n> E {sign}"),
        };
        let text = format!("E ::= n{}", operators.iter().map(level).collect::<String>());
        let parser = parser_of(&text);
        let table = PrecedenceTable::of(&parser).unwrap();
        assert!(
            (0..table.end()).all(|left| (0..table.end()).all(|right| table.signs(left, right).len() <= 1))
        );
        for _ in 0..20 {
            let (mut word, mut wants_operand) = (Vec::new(), true);
            while word.len() < 9 || wants_operand {
                let (sign, fixity) = operators[rng.usize(..operators.len())];
                match (wants_operand, fixity) {
                    (true, Fixity::Prefix) | (false, Fixity::Postfix) => word.push(sign),
                    (false, Fixity::Prefix) => break,
                    _ => {
                        word.push(if wants_operand { 'n' } else { sign });
                        wants_operand = !wants_operand;
                    }
                }
            }
            let written: String = word.iter().collect();
            let parse = parse(&parser, &written).unwrap();
            assert!(!parse.is_ambiguous(), "`{written}` in\n{text}");
            assert_eq!(bracketed(&parse, 0), climb(&mut &word[..], &operators, usize::MAX), "{text}");
        }
    }
}

/// In quadratic time these would not end, and by recursion they would overflow the stack of a test.
#[test]
fn long_words_have_their_one_deep_tree() {
    let levels = "E ::= n | ( E )\n> E ^ E (right)\n> - E\n> E + E (left)";
    let cases = [
        ("S ::= Sa | a", "a", ""),
        ("S ::= aS | ε", "a", ""),
        ("S ::= Aab\nA ::= aA | ε", "a", "b"),
        ("S ::= aA | ε\nA ::= B\nB ::= bS", "ab", ""),
        ("<s> ::= <d>+ 0\n<d> ::= 0 | 1", "0", ""),
        (levels, "n^", "n"),
        (levels, "n+-n^", "n"),
    ];
    for (text, piece, end) in cases {
        let word = piece.repeat(20_000 / piece.len()) + end;
        let parse = parse(&parser_of(text), &word).unwrap();
        assert_eq!((parse.is_ambiguous(), parse.tree.tokens(0)), (false, 0..word.len()), "{text}");
    }
}

#[test]
fn the_trees_of_a_long_sum_are_counted() {
    let sum = ["n"; 100].join("+");
    let count = parse(&parser_of("E ::= E+E | n"), &sum).unwrap().count;
    // The 99th Catalan number.
    assert_eq!(count.to_string(), "227508830794229349661819540395688853956041682601541047340");
}
