% The cut: what it prunes, how it can change the answers, and negation as failure.

colour(red).
colour(blue).

% `!` commits to its clause and to every choice made since.
favourite(C) :- colour(C), !.
favourite(none).
:derive favourite(C)

% This cut stands in for a test, and is never reached if the head does not match.
careless_max(X, Y, X) :- X >= Y, !.
careless_max(_, Y, Y).
?- careless_max(3, 1, M).
?- careless_max(3, 1, 1).

% Binding the result after the choice mends that.
max(X, Y, M) :- ( X >= Y -> M = X ; M = Y ).
?- max(3, 1, 1).

% Negation is a cut and a failure. It binds nothing, so it must come after its variables are known.
:steps \+ colour(red)
?- C = green, \+ colour(C).
?- \+ colour(C), C = green.
