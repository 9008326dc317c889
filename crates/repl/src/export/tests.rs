use super::document;
use semlab_semantics::view::{Proof, Step, Steps, Table, Tree, View};

const AWKWARD: &str = r#"<b>&\n%_"'"#;

/// `text` in every place where a view can hold text.
fn everywhere(text: &str) -> View {
    let premise = Proof { conclusion: text.into(), ..Proof::default() };
    let child = Tree { edge: text.into(), ..Tree::leaf(text) };
    let start =
        Step { term: text.into(), state: vec![text.into()], note: Some(text.into()), ..Step::default() };
    let next = Step { parent: Some(0), rule: text.into(), term: text.into(), ..Step::default() };
    View::Parts(vec![
        View::line(text),
        View::Table(Table { header: vec![text.into()], rows: vec![vec![text.into()]] }),
        View::Trees(vec![Tree::new(text, vec![child])]),
        View::Proof(Proof { premises: vec![premise], rule: text.into(), conclusion: text.into() }),
        View::Steps(Steps { steps: vec![start, next], result: vec![text.into()], diagnostics: vec![] }),
    ])
    .titled(text)
}

#[test]
fn the_users_text_stays_text_in_every_format() {
    let in_xml = r"&lt;b&gt;&amp;\n%_&quot;'";
    let in_tex = r"<{}b>{}\&\textbackslash{}n\%\_\textquotedbl{}\textquotesingle{}";
    for (extension, escaped) in
        [("svg", in_xml), ("html", in_xml), ("dot", r#"<b>&amp;\\n%_\"'"#), ("tex", in_tex)]
    {
        let written = document(&everywhere(AWKWARD), extension).unwrap();
        assert_eq!(written.matches(escaped).count(), 16, "in {written}");
        assert!(!written.contains(AWKWARD), "in {written}");
    }
}

#[test]
fn no_format_holds_a_control_character() {
    for extension in ["svg", "html", "dot", "tex"] {
        let written = document(&everywhere("a\u{1b}\u{0}\rb"), extension).unwrap();
        assert!(written.chars().all(|c| c == '\n' || !c.is_control()), "in {written:?}");
    }
}

#[test]
fn tex_gets_only_characters_that_it_can_set() {
    let written = document(&View::line("λ⇓é字"), "tex").unwrap();
    assert!(written.contains(r"\ensuremath{\lambda}\ensuremath{\Downarrow}é\fbox{\tiny\strut U+5B57}"));
}

#[test]
fn a_rule_in_tex_has_any_number_of_premises() {
    let premises = vec![Proof { conclusion: "p".into(), ..Proof::default() }; 12];
    let proof = View::Proof(Proof { premises, rule: "all".to_owned(), conclusion: "q".into() });
    assert!(document(&proof, "tex").unwrap().contains(r"\infer12["));
}

#[test]
fn a_page_refers_to_no_other_file() {
    let page = document(&everywhere("x"), "HTML").unwrap();
    assert!(["src=", "href=", "url(", "@import"].iter().all(|reference| !page.contains(reference)));
}

#[test]
fn an_attachment_adds_a_format() {
    let attachment = View::Attachment { extension: "smt2", content: "(check-sat)".to_owned() };
    let view = View::Parts(vec![View::line("valid"), attachment]);
    assert_eq!(document(&view, "smt2").unwrap(), "(check-sat)");
    assert_eq!(
        document(&view, "docx").unwrap_err().message,
        "the file's name must end in `.svg`, `.dot`, `.tex`, `.html` or `.smt2`, not `.docx`"
    );
}
