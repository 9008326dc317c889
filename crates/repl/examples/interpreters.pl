% Semantics as clauses: big steps for a while language, and type inference for the λ-calculus.

% value(Expression, Store, Value), where a store is a list of Name = Value.
value(N, _, N) :- integer(N).
value(X, Store, V) :- atom(X), memberchk(X = V, Store).
value(A - B, Store, V) :- value(A, Store, M), value(B, Store, N), V is M - N.
value(A * B, Store, V) :- value(A, Store, M), value(B, Store, N), V is M * N.

% run(Command, Before, After): each clause is a rule, with its premises as the body.
run(X := E, Store, [X = V|Others]) :- value(E, Store, V), delete(Store, X = _, Others).
run((C ; D), Before, After) :- run(C, Before, Middle), run(D, Middle, After).
run(while(E, _), Store, Store) :- value(E, Store, 0).
run(while(E, C), Before, After) :- value(E, Before, V), V =\= 0, run((C ; while(E, C)), Before, After).

?- run(while(n, (f := f * n ; n := n - 1)), [n = 5, f = 1], Store).

% type(Context, Term, Type). An unknown type is a variable, so unification does the inference.
type(Context, X, T) :- atom(X), memberchk(X : T, Context).
type(Context, lam(X, Body), A -> B) :- type([X : A|Context], Body, B).
type(Context, app(F, E), B) :- type(Context, F, A -> B), type(Context, E, C), unify_with_occurs_check(A, C).

?- type([], lam(f, lam(x, app(f, app(f, x)))), Type).
?- type([], lam(x, app(x, x)), Type).
