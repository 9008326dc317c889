% A goal for each element of a list.

maplist(_, []).
maplist(Goal, [A|As]) :- call(Goal, A), maplist(Goal, As).
maplist(_, [], []).
maplist(Goal, [A|As], [B|Bs]) :- call(Goal, A, B), maplist(Goal, As, Bs).
maplist(_, [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs]) :- call(Goal, A, B, C), maplist(Goal, As, Bs, Cs).
maplist(_, [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(Goal, A, B, C, D), maplist(Goal, As, Bs, Cs, Ds).
maplist(_, [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es]) :- call(Goal, A, B, C, D, E), maplist(Goal, As, Bs, Cs, Ds, Es).

foldl(_, [], Result, Result).
foldl(Goal, [A|As], SoFar, Result) :- call(Goal, A, SoFar, Next), foldl(Goal, As, Next, Result).
foldl(_, [], [], Result, Result).
foldl(Goal, [A|As], [B|Bs], SoFar, Result) :- call(Goal, A, B, SoFar, Next), foldl(Goal, As, Bs, Next, Result).

scanl(Goal, List, First, [First|Rest]) :- '$scanl'(List, Goal, First, Rest).
'$scanl'([], _, _, []).
'$scanl'([A|As], Goal, SoFar, [Next|Rest]) :- call(Goal, A, SoFar, Next), '$scanl'(As, Goal, Next, Rest).

include(Test, List, Passed) :- partition(Test, List, Passed, _).
exclude(Test, List, Failed) :- partition(Test, List, _, Failed).
partition(_, [], [], []).
partition(Test, [X|Xs], Passed, Failed) :-
    (   call(Test, X) -> Passed = [X|Rest], partition(Test, Xs, Rest, Failed)
    ;   Failed = [X|Rest], partition(Test, Xs, Passed, Rest)
    ).

partition(Order, List, Less, Equal, Greater) :-
    map_list_to_pairs(Order, List, Pairs),
    '$with_key'(Pairs, <, Less), '$with_key'(Pairs, =, Equal), '$with_key'(Pairs, >, Greater).
'$with_key'([], _, []).
'$with_key'([Own-X|Pairs], Key, Xs) :- ( Own == Key -> Xs = [X|Rest] ; Xs = Rest ), '$with_key'(Pairs, Key, Rest).

convlist(_, [], []).
convlist(Goal, [A|As], Results) :- ( call(Goal, A, B) -> Results = [B|Bs] ; Results = Bs ), convlist(Goal, As, Bs).
