% Declarations, and the program as data.

dynamic(Indicators) :- '$heads'(Indicators, Heads), \+ ( member(Head, Heads), \+ '$dynamic'(Head) ).

'$heads'(Indicators, _) :- var(Indicators), !, instantiation_error(Indicators).
'$heads'([], []) :- !.
'$heads'([First|Rest], Heads) :- !, '$heads'((First, Rest), Heads).
'$heads'((First, Rest), Heads) :- !, '$heads'(First, These), '$heads'(Rest, Those), append(These, Those, Heads).
'$heads'(Name/Arity, [Head]) :- !, functor(Head, Name, Arity).
'$heads'(Name//Arity, [Head]) :- !, WithLists is Arity + 2, functor(Head, Name, WithLists).
'$heads'(Other, _) :- type_error(predicate_indicator, Other).

% A program is one module whose clauses may come in any order, so these have nothing to do.
discontiguous(_).
multifile(_).
encoding(_).
meta_predicate(_).
style_check(_).
module(_, Exports) :- \+ ( member(op(Priority, Shape, Name), Exports), \+ op(Priority, Shape, Name) ).

% A file's initialization/1 directives are moved to its end before it runs.
initialization(Goal) :- call(Goal).
initialization(Goal, _) :- call(Goal).

% A goal that only loads files never gets here: the shell takes it.
use_module(library(Name)) :-
    memberchk(Name, [lists, apply, aggregate, assoc, pairs, ordsets, random, strings, readutil, yall, dif, error,
                     between, occurs, gensym, tabling, solution_sequences]), !.
use_module(File) :- existence_error(source_sink, File).
use_module(File, _) :- use_module(File).
ensure_loaded(File) :- use_module(File).
consult(File) :- use_module(File).
[File|Files] :- use_module(File), ( Files == [] -> true ; call(Files) ).

current_prolog_flag(Flag, Value) :-
    '$flags'(DoubleQuotes, OccursCheck, Unknown),
    member(Flag-Value, [bounded-false, double_quotes-DoubleQuotes, occurs_check-OccursCheck, unknown-Unknown]).

current_op(Priority, Shape, Name) :- '$operators'(All), member(op(Priority, Shape, Name), All).

retractall(Head) :- '$changeable'(Head), ( retract((Head :- _)), fail ; true ).
abolish(Name/Arity) :- functor(Head, Name, Arity), retractall(Head), '$undefine'(Head).

current_predicate(Indicator) :- '$predicates'(All), member(Indicator, All).
current_predicate(Name, Head) :- ( nonvar(Head) -> functor(Head, Name, Arity) ; true ),
    current_predicate(Name/Arity), functor(Head, Name, Arity).

predicate_property(Head, Property) :-
    '$status'(Head, Status, Count),
    (   Status == built_in -> member(Property, [built_in, defined, static])
    ;   member(Property, [Status, defined, number_of_clauses(Count)])
    ).

listing :- listing(_/_).
listing(Name) :- atom(Name), !, listing(Name/_).
listing(Name//Arity) :- !, WithLists is Arity + 2, listing(Name/WithLists).
listing(Name/Arity) :- current_predicate(Name/Arity), functor(Head, Name, Arity), '$listing'(Head), fail.
listing(_).

% Global variables are facts of the user's program, under a name that it cannot mean to use.
nb_setval(Key, Value) :- retractall('$global'(Key, _)), assertz('$global'(Key, Value)).
nb_getval(Key, Value) :- ( nb_current(Key, Found) -> Value = Found ; existence_error(variable, Key) ).
nb_current(Key, Value) :- clause('$global'(Key, Value), true).
b_setval(Key, Value) :-
    (   nb_current(Key, Old) -> ( nb_setval(Key, Value) ; nb_setval(Key, Old), fail )
    ;   nb_setval(Key, Value)
    ).
b_getval(Key, Value) :- nb_getval(Key, Value).

flag(Key, Old, Formula) :-
    ( nb_current(flag(Key), Found) -> Old = Found ; Old = 0 ),
    New is Formula, nb_setval(flag(Key), New).
gensym(Base, Symbol) :- flag(gensym(Base), Old, Old + 1), Number is Old + 1, atom_concat(Base, Number, Symbol).

trace :- writeln("% `:steps GOAL` shows each step of a query, and `:derive GOAL` its tree").
notrace.
nodebug.
