//! Definitions that use each other, found by Tarjan's algorithm for strongly connected components.

use semlab_syntax::{Result, limits};

/// `uses[i]` lists what `i` uses. Each group comes after all those that it uses.
pub fn in_dependency_order(uses: &[Vec<usize>]) -> Result<Vec<Vec<usize>>> {
    let mut search =
        Search { uses, marks: vec![Mark::New; uses.len()], path: Vec::new(), groups: Vec::new() };
    for definition in 0..uses.len() {
        search.visit(definition)?;
    }
    Ok(search.groups)
}

#[derive(Clone, Copy)]
enum Mark {
    New,
    /// At this place in the path.
    Open(usize),
    Grouped,
}

struct Search<'a> {
    uses: &'a [Vec<usize>],
    marks: Vec<Mark>,
    /// Those that have been met and have no group yet.
    path: Vec<usize>,
    groups: Vec<Vec<usize>>,
}

impl Search<'_> {
    /// The earliest place in the path that `definition` leads back to.
    fn visit(&mut self, definition: usize) -> Result<usize> {
        limits::poll()?;
        let place = match self.marks[definition] {
            Mark::New => self.path.len(),
            Mark::Open(place) => return Ok(place),
            Mark::Grouped => return Ok(usize::MAX),
        };
        self.marks[definition] = Mark::Open(place);
        self.path.push(definition);
        let mut earliest = place;
        for &used in &self.uses[definition] {
            earliest = earliest.min(self.visit(used)?);
        }
        if earliest == place {
            let mut group = self.path.split_off(place);
            group.iter().for_each(|member| self.marks[*member] = Mark::Grouped);
            group.sort_unstable();
            self.groups.push(group);
        }
        Ok(earliest)
    }
}
