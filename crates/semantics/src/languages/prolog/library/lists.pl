% Lists.

append([], List, List).
append([Head|Tail], List, [Head|Rest]) :- append(Tail, List, Rest).

append([], []).
append([List|Lists], All) :- append(List, Rest, All), append(Lists, Rest).

member(X, [X|_]).
member(X, [_|Tail]) :- member(X, Tail).

select(X, [X|Tail], Tail).
select(X, [Head|Tail], [Head|Rest]) :- select(X, Tail, Rest).

select(X, [X|Tail], Y, [Y|Tail]).
select(X, [Head|Xs], Y, [Head|Ys]) :- select(X, Xs, Y, Ys).

selectchk(X, List, Rest) :- select(X, List, Found), !, Rest = Found.

length(List, Length) :-
    '$skip_list'(List, Known, Tail),
    (   var(Length) -> true
    ;   integer(Length), Length < 0 -> throw(error(domain_error(not_less_than_zero, Length), context(length/2, _)))
    ;   '$must_be'(integer, Length, system:length/2)
    ),
    (   Tail == [] -> Length = Known
    ;   nonvar(Tail) -> throw(error(type_error(list, List), context(system:length/2, _)))
    ;   var(Length) -> Tail \== Length, '$any_length'(Tail, Known, Length)
    ;   More is Length - Known, More >= 0, functor(Row, row, More), Row =.. [_|Tail]
    ).

'$any_length'([], Length, Length).
'$any_length'([_|Tail], Known, Length) :- Next is Known + 1, '$any_length'(Tail, Next, Length).

proper_length(List, Length) :- is_list(List), length(List, Length).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

% The second list bounds the search when the first is unknown.
reverse(List, Reversed) :- '$reverse'(List, [], Reversed, Reversed).
'$reverse'([], Reversed, Reversed, []).
'$reverse'([Head|Tail], SoFar, Reversed, [_|Bound]) :- '$reverse'(Tail, [Head|SoFar], Reversed, Bound).

last([Head|Tail], Last) :- '$last'(Tail, Head, Last).
'$last'([], Last, Last).
'$last'([Head|Tail], _, Last) :- '$last'(Tail, Head, Last).

prefix(Part, Whole) :- append(Part, _, Whole).
nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Tail]) :- nextto(X, Y, Tail).

nth0(Index, List, X) :- '$nth'(Index, 0, List, X).
nth1(Index, List, X) :- '$nth'(Index, 1, List, X).
nth0(Index, List, X, Rest) :- '$nth'(Index, 0, List, X, Rest).
nth1(Index, List, X, Rest) :- '$nth'(Index, 1, List, X, Rest).

'$nth'(Index, First, List, X) :-
    (   var(Index) -> '$search'(List, X, First, Index)
    ;   '$must_be'(integer, Index, _), Skipped is Index - First, Skipped >= 0, '$skip'(List, Skipped, X)
    ).
'$search'([Head|Tail], X, Here, Index) :- ( X = Head, Index = Here ; Next is Here + 1, '$search'(Tail, X, Next, Index) ).
'$skip'([Head|Tail], Count, X) :- ( Count =:= 0 -> X = Head ; Next is Count - 1, '$skip'(Tail, Next, X) ).

'$nth'(Index, Index, [X|Rest], X, Rest).
'$nth'(Index, Here, [Head|Tail], X, [Head|Rest]) :-
    ( var(Index) -> true ; Index > Here ), Next is Here + 1, '$nth'(Index, Next, Tail, X, Rest).

permutation(List, Shuffled) :- same_length(List, Shuffled), '$permutation'(List, Shuffled).
'$permutation'([], []).
'$permutation'(List, [First|Shuffled]) :- select(First, List, Rest), '$permutation'(Rest, Shuffled).

flatten(Nested, Flat) :- '$flatten'(Nested, Found, []), Flat = Found.
'$flatten'(X, [X|Rest], Rest) :- var(X), !.
'$flatten'([], Rest, Rest) :- !.
'$flatten'([Head|Tail], Flat, Rest) :- !, '$flatten'(Head, Flat, Middle), '$flatten'(Tail, Middle, Rest).
'$flatten'(X, [X|Rest], Rest).

% Lists as sets.
delete([], _, []).
delete([Head|Tail], X, Kept) :- ( Head \= X -> Kept = [Head|Rest] ; Kept = Rest ), delete(Tail, X, Rest).

subtract([], _, []).
subtract([X|Xs], Ys, Kept) :- ( memberchk(X, Ys) -> Kept = Rest ; Kept = [X|Rest] ), subtract(Xs, Ys, Rest).

intersection([], _, []).
intersection([X|Xs], Ys, Both) :- ( memberchk(X, Ys) -> Both = [X|Rest] ; Both = Rest ), intersection(Xs, Ys, Rest).

union(Xs, Ys, All) :- subtract(Xs, Ys, Extra), append(Extra, Ys, All).

subset([], _).
subset([X|Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).

is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).

list_to_set(List, Set) :-
    '$must_be'(list, List, _), '$numbered'(List, 1, Pairs),
    sort(1, @<, Pairs, Firsts), sort(2, @<, Firsts, InOrder), pairs_keys(InOrder, Set).
'$numbered'([], _, []).
'$numbered'([X|Xs], Number, [X-Number|Pairs]) :- Next is Number + 1, '$numbered'(Xs, Next, Pairs).

% Numbers.
numlist(Low, High, List) :-
    '$must_be'(integer, Low, _), '$must_be'(integer, High, _), Low =< High, '$numlist'(Low, High, List).
'$numlist'(Low, High, List) :-
    ( Low > High -> List = [] ; List = [Low|Rest], Next is Low + 1, '$numlist'(Next, High, Rest) ).

sum_list(List, Sum) :- '$sum'(List, 0, Sum).
sumlist(List, Sum) :- '$sum'(List, 0, Sum).
'$sum'([], Sum, Sum).
'$sum'([X|Xs], SoFar, Sum) :- Next is SoFar + X, '$sum'(Xs, Next, Sum).

max_list([X|Xs], Most) :- '$max'([X|Xs], X, Most).
'$max'([], Most, Most).
'$max'([X|Xs], SoFar, Most) :- Next is max(SoFar, X), '$max'(Xs, Next, Most).

min_list([X|Xs], Least) :- '$min'([X|Xs], X, Least).
'$min'([], Least, Least).
'$min'([X|Xs], SoFar, Least) :- Next is min(SoFar, X), '$min'(Xs, Next, Least).

% Sorting.
max_member(Most, List) :- sort(0, @>=, List, [Most|_]).
min_member(Least, List) :- sort(0, @=<, List, [Least|_]).

% Of two elements that Order finds equal, one is dropped.
predsort(Order, List, Sorted) :-
    length(List, Length),
    (   Length < 2 -> Sorted = List
    ;   Half is Length // 2, length(Front, Half), append(Front, Back, List),
        predsort(Order, Front, Xs), predsort(Order, Back, Ys), '$merge'(Xs, Ys, Order, Sorted)
    ).
'$merge'([], Ys, _, Ys) :- !.
'$merge'(Xs, [], _, Xs) :- !.
'$merge'([X|Xs], [Y|Ys], Order, [First|Rest]) :-
    call(Order, Sign, X, Y), !,
    (   Sign == (<) -> First = X, '$merge'(Xs, [Y|Ys], Order, Rest)
    ;   Sign == (>) -> First = Y, '$merge'([X|Xs], Ys, Order, Rest)
    ;   First = X, '$merge'(Xs, Ys, Order, Rest)
    ).

clumped([], []).
clumped([X|Xs], [X-Count|Clumps]) :- '$clump'(Xs, X, 1, Count, Rest), clumped(Rest, Clumps).
'$clump'([Y|Ys], X, SoFar, Count, Rest) :- X == Y, !, Next is SoFar + 1, '$clump'(Ys, X, Next, Count, Rest).
'$clump'(Rest, _, Count, Count, Rest).
