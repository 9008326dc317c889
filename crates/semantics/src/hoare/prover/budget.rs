//! The prover counts its work, not its time, so it gives the same answer on every machine.

use semlab_syntax::{Diagnostic, limits};

pub type Attempt<T> = Result<T, Stop>;

/// Why an attempt has no answer.
#[derive(Debug)]
pub enum Stop {
    GaveUp(Obstacle),
    /// Ctrl-C, or a limit of the session.
    Alarm(Diagnostic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Cases,
    Size,
    Nonlinear,
    Quantifier,
}

impl Obstacle {
    pub fn reason(self) -> &'static str {
        match self {
            Obstacle::Cases => "there are too many cases for the built-in prover",
            Obstacle::Size => "the numbers or polynomials are too large for the built-in prover",
            Obstacle::Nonlinear => "the built-in prover cannot decide this nonlinear arithmetic",
            Obstacle::Quantifier => {
                "the built-in prover cannot decide this quantifier over nonlinear arithmetic"
            }
        }
    }
}

impl From<Obstacle> for Stop {
    fn from(obstacle: Obstacle) -> Stop {
        Stop::GaveUp(obstacle)
    }
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Stop {
        Stop::Alarm(diagnostic)
    }
}

/// A unit is about the work of looking at one constraint.
pub struct Budget(usize);

impl Budget {
    /// For an obligation.
    pub const FULL: Budget = Budget(3_000_000);
    /// For all the questions that simplifying a precondition asks.
    pub const MEDIUM: Budget = Budget(1_000_000);
    /// For a question whose answer is merely nice to have.
    pub const SMALL: Budget = Budget(200_000);

    pub fn of(units: usize) -> Budget {
        Budget(units)
    }

    pub fn spend(&mut self, units: usize) -> Attempt<()> {
        limits::poll()?;
        let left = self.0.checked_sub(units);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(Obstacle::Cases.into())
    }

    /// Lets `work` spend at most `units`. `None` if it gave up.
    pub fn lend<T>(
        &mut self,
        units: usize,
        work: impl FnOnce(&mut Budget) -> Attempt<T>,
    ) -> Result<Option<T>, Diagnostic> {
        let mut loan = Budget(units.min(self.0));
        self.0 -= loan.0;
        let outcome = work(&mut loan);
        self.0 += loan.0;
        answered(outcome)
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }
}

/// `None` if the attempt was given up.
pub fn answered<T>(attempt: Attempt<T>) -> Result<Option<T>, Diagnostic> {
    match attempt {
        Ok(answer) => Ok(Some(answer)),
        Err(Stop::GaveUp(_)) => Ok(None),
        Err(Stop::Alarm(alarm)) => Err(alarm),
    }
}
