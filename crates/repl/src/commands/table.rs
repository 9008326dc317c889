use super::Action::{Always, Run, View};
use super::{Action, Argument, Command, files, settings, switch};
use semlab_semantics::language::ViewKind as K;
const fn c(name: &'static str, argument: Argument, action: Action) -> Command {
    Command { name, argument, action, summary: "", example: "" }
}
const P: Argument = Argument::Program;
pub static GROUPS: () = ();
pub static COMMANDS: &[&Command] = &[
    &c("lang", Argument::Language, Always(switch::language)),
    &c("effect", Argument::Effect, Run(switch::effect)),
    &c("strategy", Argument::Strategy, Run(switch::strategy)),
    &c("set", Argument::Setting, Always(settings::set)),
    &c("load", Argument::Script, Always(files::load)),
    &c("reload", Argument::Nothing, Run(files::reload)),
    &c("import", Argument::Script, Always(files::import)),
    &c("add", Argument::Code("ENTRY"), Always(files::add)),
    &c("echo", Argument::Text, Run(|s, t| s.console.line(t.text))),
    &c("tokens", P, View(K::Tokens)),
    &c("ast", P, View(K::Ast)),
    &c("tree", P, View(K::Tree)),
    &c("desugar", P, View(K::Desugar)),
    &c("rpn", P, View(K::Rpn)),
    &c("depth", P, View(K::Depth)),
    &c("steps", P, View(K::Steps)),
    &c("derive", P, View(K::Derive)),
    &c("compile", P, View(K::Compile)),
    &c("exec", P, View(K::Exec)),
    &c("type", P, View(K::Type)),
    &c("infer", P, View(K::Infer)),
    &c("verify", P, View(K::Verify)),
    &c("wp", P, View(K::Wp)),
    &c("ski", P, View(K::Ski)),
    &c("debruijn", P, View(K::DeBruijn)),
    &c("unify", P, View(K::Unify)),
    &c("grammar", Argument::Nothing, View(K::Grammar)),
    &c("table", Argument::Nothing, View(K::Table)),
    &c("signature", Argument::Nothing, View(K::Signature)),
    &c("unleft", Argument::Nothing, View(K::Unleft)),
    &c("words", Argument::Count, View(K::Words)),
];
