//! Plain running, by normalisation by evaluation: evaluate a term to a closure, then read the closure back
//! as a term. Both halves keep their frames on the heap.

use super::nameless::{Node, Symbol, Symbols, flatten};
use super::rules::Order;
use super::scope::Scope;
use crate::chain::Chain;
use rustc_hash::FxHashMap;
use semlab_syntax::pure::Term;
use semlab_syntax::{Result, limits};
use std::cell::RefCell;
use std::rc::Rc;

/// A frame with the thunk and the environment that it keeps alive.
const BYTES_PER_FRAME: usize = 192;
/// A node of a result, with the spare room of a growing vector.
const BYTES_PER_NODE: usize = 32;

/// A place in the code, with what its variables stand for, the innermost first.
#[derive(Clone)]
struct Closure {
    place: usize,
    environment: Chain<Thunk>,
}

#[derive(Clone)]
enum Value {
    /// At a λ.
    Function(Closure),
    /// A variable with its arguments, the last on top.
    Stuck(Head, Chain<Thunk>),
}

#[derive(Clone, Copy)]
enum Head {
    Free(Symbol),
    /// The variable of a λ that has been entered, with this many λs outside it.
    Level(u32),
}

type Thunk = Rc<RefCell<Argument>>;

#[derive(Clone)]
enum Argument {
    Delayed(Closure),
    Ready(Value),
}

fn ready(value: Value) -> Thunk {
    Rc::new(RefCell::new(Argument::Ready(value)))
}

/// What to do with the value at hand.
enum Frame {
    ApplyTo(Thunk),
    /// Evaluate this argument before the call.
    EvaluateArgument(Closure),
    PassTo(Value),
    Remember(Thunk),
    /// It is the normal form of the body of a λ with this parameter.
    CloseLambda(Symbol),
}

/// Something that is still to be read back.
struct Unread {
    argument: Argument,
    depth: u32,
    /// The application of which it is the argument.
    parent: Option<usize>,
}

pub struct Normaliser<'a> {
    scope: &'a Scope,
    pub symbols: Symbols,
    code: Vec<Node>,
    /// Where the code of a name starts, or `None` for a free one.
    definitions: FxHashMap<Symbol, Option<usize>>,
    order: Order,
    /// The variables of the λs that applicative order is inside.
    entered: Chain<Thunk>,
    fuel: usize,
    most_frames: usize,
}

impl<'a> Normaliser<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        Normaliser {
            scope,
            symbols: Symbols::default(),
            code: vec![],
            definitions: FxHashMap::default(),
            order: Order::NORMAL,
            entered: Chain::default(),
            fuel: 0,
            most_frames: limits::current().memory / BYTES_PER_FRAME,
        }
    }

    /// The term at which `order` stops.
    pub fn normalise(&mut self, term: &Term, order: Order) -> Result<Vec<Node>> {
        self.normalise_within(term, order, usize::MAX)
    }

    /// Fails once it has done `fuel` units of work.
    pub fn normalise_within(&mut self, term: &Term, order: Order, fuel: usize) -> Result<Vec<Node>> {
        (self.order, self.fuel, self.entered) = (order, fuel, Chain::default());
        let place = self.compile(term)?;
        let value = self.evaluate(Argument::Delayed(Closure { place, environment: Chain::default() }))?;
        self.read_back(value, 0)
    }

    #[inline]
    fn spend(&mut self, work: usize) -> Result<()> {
        self.fuel = self.fuel.checked_sub(work).ok_or_else(limits::too_many_steps)?;
        if limits::alarmed() { limits::poll() } else { Ok(()) }
    }

    fn compile(&mut self, term: &Term) -> Result<usize> {
        self.spend(term.size())?;
        let place = self.code.len();
        flatten(term, &mut self.symbols, &mut self.code)?;
        Ok(place)
    }

    fn compile_numeral(&mut self, number: usize) -> Result<usize> {
        limits::reserve(number.saturating_mul(2 * size_of::<Node>()))?;
        let place = self.code.len();
        self.code.extend(["f", "x"].map(|name| Node::Lambda(self.symbols.symbol(&name.into()))));
        for _ in 0..number {
            self.spend(1)?;
            self.code.extend([Node::Apply(2), Node::Bound(1)]);
        }
        self.code.push(Node::Bound(0));
        Ok(place)
    }

    fn definition(&mut self, symbol: Symbol) -> Result<Option<usize>> {
        if let Some(place) = self.definitions.get(&symbol) {
            return Ok(*place);
        }
        let name = self.symbols.name(symbol);
        let place = match name.parse() {
            Ok(number) => Some(self.compile_numeral(number)?),
            Err(_) => self.scope.definition(name).map(|term| self.compile(&term)).transpose()?,
        };
        self.definitions.insert(symbol, place);
        Ok(place)
    }

    fn evaluate(&mut self, mut current: Argument) -> Result<Value> {
        let mut frames = Vec::new();
        loop {
            self.spend(1)?;
            current = match current {
                Argument::Delayed(_) if frames.len() > self.most_frames => {
                    return Err(limits::out_of_memory());
                }
                Argument::Delayed(closure) => self.descend(closure, &mut frames)?,
                Argument::Ready(value) => match frames.pop() {
                    Some(frame) => self.ascend(value, frame, &mut frames)?,
                    None => return Ok(value),
                },
            };
        }
    }

    #[inline]
    fn descend(&mut self, closure: Closure, frames: &mut Vec<Frame>) -> Result<Argument> {
        let Closure { place, mut environment } = closure;
        Ok(match self.code[place] {
            Node::Bound(index) => {
                let thunk = look_up(&environment, index);
                let argument = thunk.borrow().clone();
                // By name, a result shows its arguments as they were passed, so none is overwritten.
                if matches!(argument, Argument::Delayed(_)) && self.order == Order::NORMAL {
                    frames.push(Frame::Remember(thunk));
                }
                argument
            }
            Node::Named(symbol) => match self.definition(symbol)? {
                Some(place) => Argument::Delayed(Closure { place, environment: Chain::default() }),
                None => Argument::Ready(Value::Stuck(Head::Free(symbol), Chain::default())),
            },
            Node::Lambda(parameter) if self.order == Order::APPLICATIVE => {
                let variable = variable(self.entered.len() as u32);
                self.entered.push(variable.clone());
                environment.push(variable);
                frames.push(Frame::CloseLambda(parameter));
                Argument::Delayed(Closure { place: place + 1, environment })
            }
            Node::Lambda(_) => Argument::Ready(Value::Function(Closure { place, environment })),
            Node::Apply(distance) => {
                let argument = Closure { place: place + distance as usize, environment: environment.clone() };
                frames.push(match self.code[argument.place] {
                    Node::Bound(index) => Frame::ApplyTo(look_up(&environment, index)),
                    _ if self.order.is_strict => Frame::EvaluateArgument(argument),
                    _ => Frame::ApplyTo(Rc::new(RefCell::new(Argument::Delayed(argument)))),
                });
                Argument::Delayed(Closure { place: place + 1, environment })
            }
        })
    }

    #[inline]
    fn ascend(&mut self, value: Value, frame: Frame, frames: &mut Vec<Frame>) -> Result<Argument> {
        Ok(match frame {
            Frame::ApplyTo(argument) => apply(value, argument),
            Frame::EvaluateArgument(argument) => {
                frames.push(Frame::PassTo(value));
                Argument::Delayed(argument)
            }
            Frame::PassTo(function) => apply(function, ready(value)),
            Frame::Remember(thunk) => {
                thunk.replace(Argument::Ready(value.clone()));
                Argument::Ready(value)
            }
            Frame::CloseLambda(parameter) => {
                let body = self.read_back(value, self.entered.len() as u32)?;
                let place = self.code.len();
                self.code.push(Node::Lambda(parameter));
                self.code.extend(body);
                self.entered.pop();
                Argument::Ready(Value::Function(Closure { place, environment: self.entered.clone() }))
            }
        })
    }

    /// Normal order evaluates whatever it meets on the way. The others have done all that they will.
    fn read_back(&mut self, value: Value, depth: u32) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        let mut pending = vec![Unread { argument: Argument::Ready(value), depth, parent: None }];
        while let Some(Unread { mut argument, depth, parent }) = pending.pop() {
            self.spend(1)?;
            limits::reserve(nodes.len() * BYTES_PER_NODE)?;
            if let Some(parent) = parent {
                nodes[parent] =
                    Node::Apply(u32::try_from(nodes.len() - parent).map_err(|_| limits::out_of_memory())?);
            }
            if self.order == Order::NORMAL {
                argument = Argument::Ready(self.evaluate(argument)?);
            }
            let mut put_off = |argument, depth, parent| pending.push(Unread { argument, depth, parent });
            match argument {
                Argument::Ready(Value::Stuck(head, arguments)) => {
                    for thunk in arguments.iter() {
                        put_off(thunk.borrow().clone(), depth, Some(nodes.len()));
                        nodes.push(Node::Apply(0));
                    }
                    nodes.push(match head {
                        Head::Free(symbol) => Node::Named(symbol),
                        Head::Level(level) => Node::Bound(depth - level - 1),
                    });
                }
                Argument::Ready(Value::Function(closure)) | Argument::Delayed(closure) => {
                    let Closure { place, mut environment } = closure;
                    let part = |place, environment| Argument::Delayed(Closure { place, environment });
                    match self.code[place] {
                        Node::Bound(index) => {
                            put_off(look_up(&environment, index).borrow().clone(), depth, None)
                        }
                        Node::Named(symbol) => nodes.push(Node::Named(symbol)),
                        Node::Lambda(parameter) => {
                            environment.push(variable(depth));
                            put_off(part(place + 1, environment), depth + 1, None);
                            nodes.push(Node::Lambda(parameter));
                        }
                        Node::Apply(distance) => {
                            put_off(
                                part(place + distance as usize, environment.clone()),
                                depth,
                                Some(nodes.len()),
                            );
                            put_off(part(place + 1, environment), depth, None);
                            nodes.push(Node::Apply(0));
                        }
                    }
                }
            }
        }
        Ok(nodes)
    }
}

fn apply(function: Value, argument: Thunk) -> Argument {
    match function {
        Value::Function(Closure { place, mut environment }) => {
            environment.push(argument);
            Argument::Delayed(Closure { place: place + 1, environment })
        }
        Value::Stuck(head, mut arguments) => {
            arguments.push(argument);
            Argument::Ready(Value::Stuck(head, arguments))
        }
    }
}

fn variable(level: u32) -> Thunk {
    ready(Value::Stuck(Head::Level(level), Chain::default()))
}

fn look_up(environment: &Chain<Thunk>, index: u32) -> Thunk {
    environment.iter().nth(index as usize).expect("an index counts only the λs around it").clone()
}
