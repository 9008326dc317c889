% Lists: one relation runs in every direction, and an accumulator saves work.

join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).

?- join([a, b], [c], List).
?- join(Front, Back, [a, b]).
?- join(_, [Last], [a, b, c]).
:steps join([a], [b], List)

% Joining at each element makes this quadratic...
slow_reverse([], []).
slow_reverse([X|Xs], Reversed) :- slow_reverse(Xs, Rest), join(Rest, [X], Reversed).

% ...and carrying the result along makes it linear.
onto([], Reversed, Reversed).
onto([X|Xs], SoFar, Reversed) :- onto(Xs, [X|SoFar], Reversed).

?- slow_reverse([1, 2, 3], Slow), onto([1, 2, 3], [], Fast).

quicksort([], []).
quicksort([Pivot|Xs], Sorted) :-
    partition(>(Pivot), Xs, Small, Large),
    quicksort(Small, Front),
    quicksort(Large, Back),
    join(Front, [Pivot|Back], Sorted).

?- quicksort([3, 1, 4, 1, 5, 9, 2], Sorted).
