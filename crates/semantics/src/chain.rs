//! A stack whose copies share their items, so that cloning a continuation does not copy its past.

use crate::heap;
use std::rc::Rc;

pub struct Chain<T: 'static>(Option<Rc<Link<T>>>);

struct Link<T: 'static> {
    item: T,
    length: usize,
    below: Chain<T>,
}

impl<T> Chain<T> {
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.length)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn top(&self) -> Option<&T> {
        self.0.as_ref().map(|link| &link.item)
    }

    pub fn push(&mut self, item: T) {
        let below = std::mem::take(self);
        self.0 = Some(Rc::new(Link { item, length: below.len() + 1, below }));
    }

    pub fn pop(&mut self) {
        if let Some(link) = self.0.take() {
            *self = link.below.clone();
        }
    }

    /// From the top down.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.0.as_deref(), |link| link.below.0.as_deref()).map(|link| &link.item)
    }

    pub fn oldest_first(&self) -> impl Iterator<Item = &T> {
        self.iter().collect::<Vec<_>>().into_iter().rev()
    }
}

impl<T> Default for Chain<T> {
    fn default() -> Self {
        Chain(None)
    }
}

impl<T> Clone for Chain<T> {
    fn clone(&self) -> Self {
        Chain(self.0.clone())
    }
}

impl<T> Drop for Chain<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(link) = self.0.take()
            && Rc::strong_count(&link) == 1
        {
            heap::release(link);
        }
    }
}
