% Control. The compiler handles these constructs, but for a goal of call/1 that is too long for it.

true.
otherwise.
! .
fail :- fail.
false :- fail.
(First, Rest) :- '$control'((First, Rest)).
(Left ; Right) :- '$control'((Left ; Right)).
'|'(Left, Right) :- '$control'((Left ; Right)).
(If -> Then) :- '$control'((If -> Then)).
(If *-> Then) :- '$control'((If *-> Then)).
\+ Goal :- \+ Goal.
_:Goal :- call(Goal).
_^Goal :- call(Goal).

'$control'(Goal) :- '$choices'(Cut), '$solve'(Goal, Cut).

% '$solve'(Goal, Cut): a cut in Goal leaves Cut choices.
'$solve'(Goal, _) :- var(Goal), !, call(Goal).
'$solve'(!, Cut) :- !, '$cut'(Cut).
'$solve'((First, Rest), Cut) :- !, '$solve'(First, Cut), '$solve'(Rest, Cut).
'$solve'((Left ; Right), Cut) :- !, '$either'(Left, Right, Cut).
'$solve'('|'(Left, Right), Cut) :- !, '$either'(Left, Right, Cut).
'$solve'((If -> Then), Cut) :- !, ( If -> '$solve'(Then, Cut) ).
'$solve'((If *-> Then), Cut) :- !, call(If), '$solve'(Then, Cut).
'$solve'(Goal, _) :- call(Goal).

'$either'(Left, Right, Cut) :- var(Left), !, ( call(Left) ; '$solve'(Right, Cut) ).
'$either'((If -> Then), Else, Cut) :- !, ( If -> '$solve'(Then, Cut) ; '$solve'(Else, Cut) ).
'$either'((If *-> Then), Else, Cut) :- !, ( If *-> '$solve'(Then, Cut) ; '$solve'(Else, Cut) ).
'$either'(Left, Right, Cut) :- ( '$solve'(Left, Cut) ; '$solve'(Right, Cut) ).

% The inside of catch/3.
'$guarded'(Goal, Choices, HasLeft) :- call(Goal), '$leave_catch'(Choices, HasLeft).

not(Goal) :- \+ Goal.
once(Goal) :- call(Goal), !.
ignore(Goal) :- call(Goal), !.
ignore(_).
forall(Condition, Action) :- \+ (Condition, \+ Action).
foreach(Generator, Goal) :-
    term_variables(Generator, Own), term_variables(Own-Goal, All), append(Own, Shared, All),
    findall(Shared-Goal, Generator, Copies), '$call_each'(Copies, Shared).
'$call_each'([], _).
'$call_each'([Shared-Goal|Copies], Shared) :- call(Goal), '$call_each'(Copies, Shared).
apply(Goal, Arguments) :- Call =.. [call, Goal|Arguments], call(Call).
repeat.
repeat :- repeat.

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).
setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup),
    (   catch(Goal, Ball, true)
    ->  ignore(Cleanup), ( nonvar(Ball) -> throw(Ball) ; true )
    ;   ignore(Cleanup), fail
    ).

time(Goal) :-
    get_time(Start), call(Goal), get_time(End),
    format("% ~3f seconds~n", [End - Start]).
get_time(Now) :- Now is cputime.
statistics(cputime, Seconds) :- !, get_time(Seconds).
statistics(_, [Milliseconds, 0]) :- Milliseconds is truncate(cputime * 1000).

% Anonymous predicates: [X, Y]>>Goal, or Shared/[X, Y]>>Goal.
'>>'(Head, Goal) :- '$lambda'(Head, Goal, []).
'>>'(Head, Goal, A) :- '$lambda'(Head, Goal, [A]).
'>>'(Head, Goal, A, B) :- '$lambda'(Head, Goal, [A, B]).
'>>'(Head, Goal, A, B, C) :- '$lambda'(Head, Goal, [A, B, C]).
'>>'(Head, Goal, A, B, C, D) :- '$lambda'(Head, Goal, [A, B, C, D]).

'$lambda'(Head, Goal, Arguments) :-
    copy_term(Head-Goal, NewHead-NewGoal),
    ( Head = Shared/_ -> NewHead = Shared/Parameters ; NewHead = Parameters ),
    append(Parameters, Extra, Arguments), !,
    apply(NewGoal, Extra).

% Errors.
instantiation_error(_) :- throw(error(instantiation_error, _)).
type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).
assertion(Goal) :- ( \+ Goal -> throw(error(assertion_failed(Goal), _)) ; true ).

must_be(Type, Term) :- '$must_be'(Type, Term, _).

% '$must_be'(Type, Term, Predicate): the error says which predicate wanted it.
'$must_be'(Type, Term, Predicate) :-
    (   is_of_type(Type, Term) -> true
    ;   var(Term) -> throw(error(instantiation_error, context(Predicate, _)))
    ;   throw(error(type_error(Type, Term), context(Predicate, _)))
    ).

is_of_type(integer, Term) :- !, integer(Term).
is_of_type(nonneg, Term) :- !, integer(Term), Term >= 0.
is_of_type(positive_integer, Term) :- !, integer(Term), Term > 0.
is_of_type(list, Term) :- !, is_list(Term).
is_of_type(pair, Term) :- !, nonvar(Term), Term = _-_.
is_of_type(boolean, Term) :- !, ( Term == true -> true ; Term == false ).
is_of_type(Test, Term) :- call(Test, Term).
