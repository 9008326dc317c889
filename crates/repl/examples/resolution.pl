% Resolution with variables: a family, its SLD tree, and why the order of goals matters.

parent(ann, bob).
parent(ann, cal).
parent(bob, dee).

grandparent(X, Z) :- parent(X, Y), parent(Y, Z).

% Each step shows the clause, with fresh variables, and the unifier. A dead end backtracks.
:steps grandparent(ann, Who)
:derive grandparent(ann, Who)

ancestor(X, Y) :- parent(X, Y).
ancestor(X, Z) :- parent(X, Y), ancestor(Y, Z).
?- ancestor(ann, Who).
?- ancestor(Who, dee).

% With the recursive goal first, the logic is the same and the search never ends.
% A table saves it: a call that meets itself waits for answers, and goes no deeper.
:- table forebear/2.
forebear(X, Z) :- forebear(X, Y), parent(Y, Z).
forebear(X, Y) :- parent(X, Y).
?- forebear(ann, Who).
