% Pairs, ordered sets, and association lists.

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- pairs_keys_values(Pairs, Keys, Values).
pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).
map_list_to_pairs(Goal, Values, Pairs) :- maplist(Goal, Values, Keys), pairs_keys_values(Pairs, Keys, Values).
transpose_pairs(Pairs, Sorted) :-
    pairs_keys_values(Pairs, Keys, Values), pairs_keys_values(Flipped, Values, Keys), keysort(Flipped, Sorted).

group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$same_key'(Pairs, Key, Values, Rest), group_pairs_by_key(Rest, Groups).
'$same_key'([Other-Value|Pairs], Key, [Value|Values], Rest) :- Other == Key, !, '$same_key'(Pairs, Key, Values, Rest).
'$same_key'(Rest, _, [], Rest).

list_to_ord_set(List, Set) :- sort(List, Set).
ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).
ord_union(Xs, Ys, Set) :- append(Xs, Ys, All), sort(All, Set).
ord_union(Sets, Set) :- append(Sets, All), sort(All, Set).
ord_empty([]).
ord_disjoint(Xs, Ys) :- ord_subtract(Xs, Ys, Xs).
ord_intersection(Xs, Ys, Set) :- ord_subtract(Xs, Ys, Only), ord_subtract(Xs, Only, Set).
ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
ord_add_element(Xs, X, Set) :- sort([X|Xs], Set).
ord_del_element(Xs, X, Set) :- ord_subtract(Xs, [X], Set).
ord_subtract([], _, []) :- !.
ord_subtract(Xs, [], Xs) :- !.
ord_subtract([X|Xs], [Y|Ys], Set) :-
    (   X @< Y -> Set = [X|Rest], ord_subtract(Xs, [Y|Ys], Rest)
    ;   X @> Y -> ord_subtract([X|Xs], Ys, Set)
    ;   ord_subtract(Xs, Ys, Set)
    ).

% An association list is a red-black tree: t, or t(Colour, Left, Key-Value, Right).
empty_assoc(t).

get_assoc(Key, t(_, Left, Here-Found, Right), Value) :-
    ( Key @< Here -> get_assoc(Key, Left, Value) ; Key @> Here -> get_assoc(Key, Right, Value) ; Value = Found ).

put_assoc(Key, Tree, Value, t(black, Left, Pair, Right)) :- '$insert'(Tree, Key, Value, t(_, Left, Pair, Right)).

'$insert'(t, Key, Value, t(red, t, Key-Value, t)).
'$insert'(t(Colour, Left, Here-Old, Right), Key, Value, Tree) :-
    (   Key @< Here -> '$insert'(Left, Key, Value, New), '$balance'(t(Colour, New, Here-Old, Right), Tree)
    ;   Key @> Here -> '$insert'(Right, Key, Value, New), '$balance'(t(Colour, Left, Here-Old, New), Tree)
    ;   Tree = t(Colour, Left, Key-Value, Right)
    ).

'$balance'(t(black, Left, Pair, Right), Tree) :-
    (   t(Left, Pair, Right) = t(t(red, t(red, A, X, B), Y, C), Z, D)
    ;   t(Left, Pair, Right) = t(t(red, A, X, t(red, B, Y, C)), Z, D)
    ;   t(Left, Pair, Right) = t(A, X, t(red, t(red, B, Y, C), Z, D))
    ;   t(Left, Pair, Right) = t(A, X, t(red, B, Y, t(red, C, Z, D)))
    ), !,
    Tree = t(red, t(black, A, X, B), Y, t(black, C, Z, D)).
'$balance'(Tree, Tree).

list_to_assoc(Pairs, Tree) :- '$put_all'(Pairs, t, Tree).
'$put_all'([], Tree, Tree).
'$put_all'([Key-Value|Pairs], SoFar, Tree) :- put_assoc(Key, SoFar, Value, Next), '$put_all'(Pairs, Next, Tree).

% This takes linear time: the tree is built anew.
del_assoc(Key, Tree, Value, Smaller) :-
    get_assoc(Key, Tree, Value), assoc_to_list(Tree, Pairs),
    select(Here-_, Pairs, Others), Here == Key, !, list_to_assoc(Others, Smaller).

gen_assoc(Key, Tree, Value) :- assoc_to_list(Tree, Pairs), member(Key-Value, Pairs).
min_assoc(t(_, Left, Pair, _), Key, Value) :- ( Left == t -> Pair = Key-Value ; min_assoc(Left, Key, Value) ).
max_assoc(t(_, _, Pair, Right), Key, Value) :- ( Right == t -> Pair = Key-Value ; max_assoc(Right, Key, Value) ).

assoc_to_list(Tree, Pairs) :- '$in_order'(Tree, Pairs, []).
assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).
'$in_order'(t, Rest, Rest).
'$in_order'(t(_, Left, Pair, Right), Pairs, Rest) :- '$in_order'(Left, Pairs, [Pair|Middle]), '$in_order'(Right, Middle, Rest).
