//! Named things that remember where they came from, so that a load replaces only the previous load.

use rustc_hash::FxHashMap;
use semlab_syntax::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// At the prompt, or by `:import`.
    Typed,
    Loaded,
}

#[derive(Clone, Debug)]
pub struct Definitions<T> {
    /// The one in force is last. A loaded one hides a typed one until the next load.
    by_name: FxHashMap<Name, Vec<Slot<T>>>,
    made: usize,
}

#[derive(Clone, Debug)]
struct Slot<T> {
    item: T,
    origin: Origin,
    serial: usize,
}

impl<T> Default for Definitions<T> {
    fn default() -> Self {
        Definitions { by_name: FxHashMap::default(), made: 0 }
    }
}

impl<T> Definitions<T> {
    pub fn define(&mut self, name: Name, item: T, origin: Origin) {
        let slots = self.by_name.entry(name).or_default();
        slots.retain(|slot| slot.origin == Origin::Typed && origin == Origin::Loaded);
        slots.push(Slot { item, origin, serial: self.made });
        self.made += 1;
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.by_name.get(name)?.last().map(|slot| &slot.item)
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut T> {
        self.by_name.get_mut(name)?.last_mut().map(|slot| &mut slot.item)
    }

    pub fn remove(&mut self, name: &str) {
        self.by_name.remove(name);
    }

    pub fn forget_loaded(&mut self) {
        self.by_name.retain(|_, slots| {
            slots.retain(|slot| slot.origin == Origin::Typed);
            !slots.is_empty()
        });
    }

    /// In no order.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.by_name.keys()
    }

    /// In the order in which they were made.
    pub fn iter(&self) -> impl Iterator<Item = (&Name, &T)> {
        let mut all: Vec<_> =
            self.by_name.iter().filter_map(|(name, slots)| Some((name, slots.last()?))).collect();
        all.sort_by_key(|(_, slot)| slot.serial);
        all.into_iter().map(|(name, slot)| (name, &slot.item))
    }
}
