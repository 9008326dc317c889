% Two classic workloads, read by both semlab and SWI-Prolog.

glue([], Back, Back).
glue([Item|Front], Back, [Item|Whole]) :- glue(Front, Back, Whole).

mirror([], []).
mirror([Item|Items], Mirrored) :- mirror(Items, Front), glue(Front, [Item], Mirrored).

naive_reverse :-
    numlist(1, 500, Items),
    forall(between(1, 60, _), mirror(Items, _)),
    mirror(Items, [Last|_]),
    writeln(Last).

take_out(Item, [Item|Items], Items).
take_out(Item, [Other|Items], [Other|Left]) :- take_out(Item, Items, Left).

unattacked([], _, _).
unattacked([Row|Rows], New, Gap) :-
    New - Row =\= Gap,
    Row - New =\= Gap,
    Wider is Gap + 1,
    unattacked(Rows, New, Wider).

board([], _).
board(Free, Taken) :- take_out(Row, Free, Left), unattacked(Taken, Row, 1), board(Left, [Row|Taken]).

queens :-
    numlist(1, 10, Rows),
    findall(found, board(Rows, []), Boards),
    length(Boards, Count),
    writeln(Count).
