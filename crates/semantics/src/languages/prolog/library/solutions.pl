% All the solutions of a goal at once.

findall(Template, Goal, List) :-
    '$open_bag'(Bag),
    ( call(Goal), '$add_to_bag'(Bag, Template), fail ; '$close_bag'(Bag, List) ).
findall(Template, Goal, List, Tail) :- findall(Template, Goal, Front), append(Front, Tail, List).

% One answer for each value of the variables that are neither in the template nor marked with ^.
bagof(Template, Goal, List) :-
    '$quantified'(Goal, Template, Bound, Inner),
    term_variables(Bound, Own), term_variables(Own-Inner, All), append(Own, Free, All),
    (   Free == []
    ->  findall(Template, Inner, List), List \== []
    ;   findall(Free-Template, Inner, Pairs),
        '$share_variables'(Pairs, _), keysort(Pairs, Sorted), group_pairs_by_key(Sorted, Groups),
        member(Free-List, Groups)
    ).

'$quantified'(Goal, Bound, Bound, Goal) :- var(Goal), !.
'$quantified'(Variables^Goal, Outer, Bound, Inner) :- !, '$quantified'(Goal, Variables-Outer, Bound, Inner).
'$quantified'(Goal, Bound, Bound, Goal).

% Makes the keys that are the same but for their variables identical.
'$share_variables'([], _).
'$share_variables'([Key-_|Pairs], Shared) :-
    term_variables(Key, Variables), append(Variables, _, Shared), '$share_variables'(Pairs, Shared).

setof(Template, Goal, Set) :- bagof(Template, Goal, List), sort(List, Set).

aggregate_all(count, Goal, Count) :- !, findall(x, Goal, List), length(List, Count).
aggregate_all(Operation, Goal, Result) :- findall(Operation, Goal, List), '$aggregate'(Operation, List, Result).
aggregate(count, Goal, Count) :- !, bagof(x, Goal, List), length(List, Count).
aggregate(Operation, Goal, Result) :- bagof(Operation, Goal, List), '$aggregate'(Operation, List, Result).

'$aggregate'(max(_, _), [First|Rest], Best) :- !, '$best'(Rest, >, First, Best).
'$aggregate'(min(_, _), [First|Rest], Best) :- !, '$best'(Rest, <, First, Best).
'$aggregate'(Operation, List, Result) :-
    Operation =.. [Name, _], '$first_arguments'(List, Values), '$combine'(Name, Values, Result).

'$first_arguments'([], []).
'$first_arguments'([Term|Terms], [Value|Values]) :- arg(1, Term, Value), '$first_arguments'(Terms, Values).

'$combine'(count, Values, Count) :- length(Values, Count).
'$combine'(sum, Values, Sum) :- sum_list(Values, Sum).
'$combine'(bag, Values, Values).
'$combine'(set, Values, Set) :- sort(Values, Set).
'$combine'(max, [First|Rest], Most) :- ( atom(First) -> max_member(Most, [First|Rest]) ; max_list([First|Rest], Most) ).
'$combine'(min, [First|Rest], Least) :- ( atom(First) -> min_member(Least, [First|Rest]) ; min_list([First|Rest], Least) ).

'$best'([], _, Best, Best).
'$best'([Next|Rest], Order, SoFar, Best) :-
    arg(1, Next, New), arg(1, SoFar, Old),
    ( call(Order, New, Old) -> '$best'(Rest, Order, Next, Best) ; '$best'(Rest, Order, SoFar, Best) ).

% The first of the orders counts most, so it is sorted by last.
order_by(Orders, Goal) :-
    findall(Orders-Goal, Goal, Solutions), length(Orders, Count),
    '$order_by'(Count, Orders, Solutions, Sorted), member(Orders-Goal, Sorted).
'$order_by'(0, _, Sorted, Sorted) :- !.
'$order_by'(Index, Orders, Solutions, Sorted) :-
    '$keyed_by'(Solutions, Index, Keyed),
    ( nth1(Index, Orders, desc(_)) -> sort(1, @>=, Keyed, ByKey) ; keysort(Keyed, ByKey) ),
    pairs_values(ByKey, Next), Before is Index - 1, '$order_by'(Before, Orders, Next, Sorted).
'$keyed_by'([], _, []).
'$keyed_by'([Keys-Goal|Solutions], Index, [Key-(Keys-Goal)|Keyed]) :-
    nth1(Index, Keys, Key), '$keyed_by'(Solutions, Index, Keyed).
