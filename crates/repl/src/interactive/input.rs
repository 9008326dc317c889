//! A view runs its program before it shows anything, so a program that reads would seem to hang.

use crate::console::screen;
use semlab_semantics::context::{Context, Host};
use semlab_syntax::{Diagnostic, Result};

/// Does `work`, telling the person at the terminal whenever it waits for a line.
pub fn announcing_input<T>(context: &mut Context, work: impl FnOnce(&mut Context) -> T) -> T {
    let mut host = Announcer(&mut *context.host);
    work(&mut Context { stack: context.stack.clone(), library: context.library, host: &mut host, ..*context })
}

struct Announcer<'a>(&'a mut dyn Host);

impl Host for Announcer<'_> {
    fn write(&mut self, text: &str) -> Result<()> {
        self.0.write(text)
    }

    fn read_line(&mut self) -> Result<Option<String>> {
        // Straight to the screen, since it is no part of the output.
        screen::print("the program reads a line: ");
        self.0.read_line()
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.0.report(diagnostic);
    }

    fn wants_more(&mut self) -> bool {
        self.0.wants_more()
    }
}
