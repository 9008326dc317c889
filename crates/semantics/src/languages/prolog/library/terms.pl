% Terms and integers.

arg(Position, Term, Argument) :-
    ( compound(Term) -> true ; '$must_be'(compound, Term, system:arg/3) ),
    ( var(Position) -> functor(Term, _, Arity), between(1, Arity, Position) ; true ),
    '$arg'(Position, Term, Argument).

compound_name_arguments(Term, Name, Arguments) :- Term =.. [Name|Arguments].
compound_name_arity(Term, Name, Arity) :- functor(Term, Name, Arity).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).
acyclic_term(Term) :- \+ cyclic_term(Term).
?=(This, That) :- ( This == That -> true ; This \= That ).

numbervars(Term) :- numbervars(Term, 0, _).
numbervars(Term, Start, End) :- term_variables(Term, Variables), '$number_each'(Variables, Start, End).
'$number_each'([], End, End).
'$number_each'(['$VAR'(Number)|Variables], Number, End) :- Next is Number + 1, '$number_each'(Variables, Next, End).

subsumes_term(General, Specific) :-
    \+ \+ ( term_variables(Specific, Before), General = Specific, term_variables(Before, After), Before == After ).
This =@= That :- copy_term(This, Left), copy_term(That, Right), subsumes_term(Left, Right), subsumes_term(Right, Left).
This \=@= That :- \+ This =@= That.

between(Low, High, Number) :-
    ( integer(Low) -> true ; '$must_be'(integer, Low, system:between/3) ),
    (   integer(High) -> true
    ;   atom(High), memberchk(High, [inf, infinite]) -> true
    ;   '$must_be'(integer, High, system:between/3)
    ),
    (   var(Number) -> Low =< High, '$count_up'(Low, High, Number)
    ;   '$must_be'(integer, Number, system:between/3), Low =< Number, Number =< High
    ).

succ(Before, After) :-
    (   integer(Before), Before >= 0 -> After is Before + 1
    ;   nonvar(Before) -> '$natural'(Before)
    ;   '$natural'(After), After > 0, Before is After - 1
    ).
'$natural'(Number) :-
    '$must_be'(integer, Number, system:succ/2),
    ( Number >= 0 -> true ; throw(error(domain_error(not_less_than_zero, Number), context(system:succ/2, _))) ).

plus(X, Y, Sum) :- ( var(Sum) -> Sum is X + Y ; var(Y) -> Y is Sum - X ; X is Sum - Y ).
abs(Number, Size) :- Size is abs(Number).
divmod(Dividend, Divisor, Quotient, Remainder) :- Quotient is Dividend div Divisor, Remainder is Dividend mod Divisor.

set_random(seed(Seed)) :- ( integer(Seed) -> '$seed'(Seed) ; true ).
random(Float) :- Float is random_float.
random(Low, High, Number) :-
    ( integer(Low), integer(High) -> Number is Low + random(High - Low) ; Number is Low + (High - Low) * random_float ).
random_between(Low, High, Number) :- Low =< High, Number is Low + random(High - Low + 1).
random_member(X, List) :- length(List, Length), random_between(1, Length, Index), nth1(Index, List, X).
random_select(X, List, Rest) :- length(List, Length), random_between(1, Length, Index), nth1(Index, List, X, Rest).
random_permutation(List, Shuffled) :- '$random_keys'(List, Pairs), keysort(Pairs, Sorted), pairs_values(Sorted, Shuffled).
'$random_keys'([], []).
'$random_keys'([X|Xs], [Key-X|Pairs]) :- random(Key), '$random_keys'(Xs, Pairs).
