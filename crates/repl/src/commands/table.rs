//! Every command. To add one, add its entry here.

use super::Action::{Always, Classroom, Run, View};
use super::Argument::{self, Code, Nothing, Program};
use super::{Action, Command, files, help, inspect, settings, switch, views};
use semlab_semantics::language::ViewKind;

pub struct Group {
    pub title: &'static str,
    pub commands: &'static [Command],
}

const fn command(name: &'static str, argument: Argument, action: Action, summary: &'static str) -> Command {
    Command { name, argument, action, summary, example: "" }
}

impl Command {
    const fn example(self, example: &'static str) -> Command {
        Command { example, ..self }
    }
}

pub static GROUPS: &[Group] = &[
    Group { title: "Choosing", commands: CHOOSING },
    Group { title: "Files", commands: FILES },
    Group { title: "The session", commands: SESSION },
    Group { title: "Reading a program", commands: READING },
    Group { title: "Running a program", commands: RUNNING },
    Group { title: "Reasoning", commands: REASONING },
    Group { title: "Grammars", commands: GRAMMARS },
    Group { title: "Exercises", commands: EXERCISES },
];

const CHOOSING: &[Command] = &[
    command("lang", Argument::Language, Always(switch::language), "switch the language, or list them")
        .example(":lang arith\n2 ^ 3 ^ 2"),
    command("effect", Argument::Effect, Run(switch::effect), "switch the effect or stack, or list them")
        .example(":effect state+list\n(\\x. x + x) (amb 1 2)"),
    command("strategy", Argument::Strategy, Run(switch::strategy), "switch the strategy, or list them")
        .example(":effect list\n:strategy name\n(\\x. x + x) (amb 1 2)"),
    command("set", Argument::Setting, Always(settings::set), "change a setting or a limit, or list them")
        .example(":effect reader\n:set reader 10\nask + 1"),
];

const FILES: &[Command] = &[
    command("load", Argument::Script, Always(files::load), "run a file or an example, replacing the last")
        .example(":load first-steps"),
    command("reload", Nothing, Run(files::reload), "load the last file again")
        .example(":load first-steps\n:reload"),
    command("import", Argument::Script, Always(files::import), "add a file's definitions, and run nothing")
        .example(":import first-steps\ndouble 4"),
    command("examples", Nothing, Run(files::examples), "list the shipped examples").example(":examples"),
    command("demo", Argument::Script, Always(files::demo), "play a file or an example, an entry at a time")
        .example(":demo first-steps"),
    command("edit", Argument::OptionalScript, Run(files::edit), "open a file in your editor, then load it")
        .example(":edit notes.lambda"),
    command("save", Argument::File, Run(files::save), "write the session as a transcript")
        .example("6 * 7\n:save today.txt"),
    command("export", Argument::File, Run(files::export), "write the last view as .svg, .dot, .tex or .html")
        .example(":derive 1 + 2\n:export proof.svg"),
];

const SESSION: &[Command] = &[
    command("add", Code("CLAUSE"), Always(files::add), "take an entry as in a file: a Prolog fact")
        .example(":lang prolog\n:add likes(cat, fish).\nlikes(Who, fish)."),
    command("env", Nothing, Run(inspect::environment), "list your definitions in this language")
        .example("double x = x + x\n:env"),
    command("info", Argument::Name, Run(inspect::info), "say what a name stands for")
        .example("double x = x + x\n:info double"),
    command("reset", Nothing, Always(inspect::reset), "forget all definitions")
        .example("x = 1\n:reset\n:env"),
    command("echo", Argument::Text, Run(inspect::echo), "print a line").example(":echo Part two"),
    command("help", Argument::Topic, Run(help::help), "list the commands, or explain one topic")
        .example(":help list"),
    command("quit", Nothing, Always(inspect::quit), "leave; so does Ctrl-D").example(":quit"),
];

const READING: &[Command] = &[
    command("tokens", Program, View(ViewKind::Tokens), "the tokens")
        .example(":lang arith\n:tokens 12 * (x + 3)"),
    command("ast", Program, View(ViewKind::Ast), "the abstract syntax").example(":ast (\\x. x + x) 21"),
    command("tree", Program, View(ViewKind::Tree), "the syntax tree, drawn")
        .example(":lang arith\n:tree 1 + 2 * 3"),
    command("desugar", Program, View(ViewKind::Desugar), "the program without do and other sugar")
        .example(":desugar do { x <- amb 1 2; return (x + 1) }"),
    command("rpn", Program, View(ViewKind::Rpn), "reverse Polish notation")
        .example(":lang arith\n:rpn (1 + 2) * 3"),
    command("depth", Program, View(ViewKind::Depth), "the depth of the syntax tree")
        .example(":lang arith\n:depth (1 + 2) * 3"),
    command("ski", Program, View(ViewKind::Ski), "the term in the combinators S, K and I")
        .example(":lang pure\n:ski \\x y. y x"),
    command("debruijn", Program, View(ViewKind::DeBruijn), "the term with de Bruijn indices")
        .example(":lang pure\n:debruijn \\f x. f (f x)"),
];

const RUNNING: &[Command] = &[
    command("steps", Program, View(ViewKind::Steps), "every small step, with its rule")
        .example(":steps (\\x. x + x) (10 + 11)"),
    command("step", Program, Classroom(views::has_steps, views::step), "the same, a key at a time")
        .example(":step (\\x. x + x) (10 + 11)"),
    command("derive", Program, View(ViewKind::Derive), "the proof tree, derivation or SLD tree")
        .example(":lang arith\n:derive (1 + 2) * 3"),
    command(
        "compare",
        Program,
        Classroom(views::has_effects, views::compare),
        "the result under each effect",
    )
    .example(":compare (\\x. x + x) (10 + 11)"),
    command(
        "strategies",
        Program,
        Classroom(views::has_strategies, views::strategies),
        "the result by each strategy",
    )
    .example(":strategies (\\x. x + x) (10 + 11)"),
    command("compile", Program, View(ViewKind::Compile), "the machine code")
        .example(":lang arith\n:compile (1 + 2) * 3"),
    command("exec", Program, View(ViewKind::Exec), "the machine's run, an instruction a line")
        .example(":lang arith\n:exec (1 + 2) * 3"),
];

const REASONING: &[Command] = &[
    command("type", Program, View(ViewKind::Type), "the type").example(":type \\f x. f (f x)"),
    command("infer", Program, View(ViewKind::Infer), "how the type is inferred").example(":infer \\x. x + 1"),
    command("verify", Code("[{P} c {Q}]"), View(ViewKind::Verify), "prove or refute a Hoare triple")
        .example(":lang while\n:verify {x = 1} x := x + 1 {x = 2}"),
    command("wp", Code("[c {Q}]"), View(ViewKind::Wp), "the weakest precondition")
        .example(":lang while\n:wp x := y + 1 {x > 5}"),
    command("unify", Code("[A = B]"), View(ViewKind::Unify), "unification, rule by rule")
        .example(":lang prolog\n:unify f(X, b) = f(a, Y)"),
    command("laws", Argument::Effect, Run(views::laws), "test the monad laws of an effect")
        .example(":laws list"),
];

const GRAMMARS: &[Command] = &[
    command("grammar", Nothing, View(ViewKind::Grammar), "how the grammar was read; FIRST and FOLLOW")
        .example(":lang grammar\nS ::= a S b | ε\n:grammar"),
    command("table", Nothing, View(ViewKind::Table), "the operator-precedence table")
        .example(":lang grammar\nE ::= E + E (left) | nat\n:table"),
    command("signature", Nothing, View(ViewKind::Signature), "the grammar's signature")
        .example(":lang grammar\n[s] N ::= 0 | succ N\n:signature"),
    command("unleft", Nothing, View(ViewKind::Unleft), "the grammar without left recursion")
        .example(":lang grammar\nE ::= E + nat | nat\n:unleft"),
    command("words", Argument::Count, View(ViewKind::Words), "the N shortest words")
        .example(":lang grammar\nS ::= a S b | ε\n:words 3"),
];

const EXERCISES: &[Command] = &[
    command(
        "justify",
        Code("A => B ..."),
        Classroom(views::has_steps, views::justify),
        "check your steps, and name their rules",
    )
    .example(":lang arith\n:justify (1 + 2) * 3 => 3 * 3 => 9"),
    command("quiz", Program, Classroom(views::has_steps, views::quiz), "be asked for each next step")
        .example(":lang arith\n:quiz (1 + 2) * 3"),
];
