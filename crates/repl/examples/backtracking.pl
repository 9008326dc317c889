% Search by backtracking: queens on a board, and two jugs that must measure four litres.

% A queen is tested as soon as it is placed, so a bad start is given up early.
queens(Size, Queens) :- numlist(1, Size, Rows), place(Rows, [], Queens).

place([], Queens, Queens).
place(Free, Placed, Queens) :-
    select(Row, Free, Rest),
    \+ ( nth1(Distance, Placed, Other), abs(Row - Other) =:= Distance ),
    place(Rest, [Row|Placed], Queens).

?- queens(4, Queens).
?- aggregate_all(count, queens(6, _), Count).

% A state is Large-Small: the litres in a jug of five, and in a jug of three.
move(_-S, 5-S).
move(L-_, L-3).
move(_-S, 0-S).
move(L-_, L-0).
move(L-S, L1-S1) :- Poured is min(L, 3 - S), L1 is L - Poured, S1 is S + Poured.
move(L-S, L1-S1) :- Poured is min(S, 5 - L), L1 is L + Poured, S1 is S - Poured.

plan(4-_, []).
plan(State, [Next|States]) :- move(State, Next), Next \== State, plan(Next, States).

% Depth first would go round in circles. `length` offers ever longer plans, so a shortest comes first.
?- length(States, _), plan(0-0, States), !.
