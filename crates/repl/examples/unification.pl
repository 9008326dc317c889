% Unification: making two terms equal by giving values to their variables.

% Take terms apart, and put each solved variable's value everywhere.
:unify f(X, g(Y)) = f(a, g(X))

% The result is the most general unifier: it binds no more than it must.
:unify [H|T] = [1, Second]

% It fails when two different names meet...
:unify point(X, X) = point(1, 2)

% ...or when a variable would have to contain itself.
:unify X = f(X)

% Prolog leaves that last check out, for speed, unless it is asked for.
?- X = f(X).
?- unify_with_occurs_check(X, f(X)).
