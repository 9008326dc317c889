% Tabling, and the other predicates that remember a goal's answers while it runs.

table(Indicators) :- '$heads'(Indicators, Heads), \+ ( member(Head, Heads), \+ '$declare_tabled'(Head) ).
abolish_all_tables.

% What a call of a tabled predicate becomes.
'$tabled'(Goal) :- '$table_for'(Goal, Table), '$fill'(Table, Goal), '$answers_from'(0, Table, Goal).

'$fill'(Table, Goal) :-
    (   '$begin_round'(Table)
    ->  \+ ( '$call_clauses'(Goal), '$add_answer'(Table, Goal), fail ),
        ( '$needs_another_round' -> '$fill'(Table, Goal) ; true )
    ;   true
    ).

% The table may grow meanwhile.
'$answers_from'(Position, Table, Goal) :-
    '$answer_count'(Table, Count), Position < Count,
    ( '$answer'(Table, Position, Goal) ; Next is Position + 1, '$answers_from'(Next, Table, Goal) ).

distinct(Goal) :- distinct(Goal, Goal).
distinct(Witness, Goal) :- '$new_table'(Table), call(Goal), '$add_answer'(Table, Witness).

call_nth(Goal, Nth) :-
    '$new_table'(Table), call(Goal),
    '$answer_count'(Table, Before), '$add_answer'(Table, Before), Count is Before + 1,
    ( var(Nth) -> Nth = Count ; Nth =:= Count, ! ).
limit(Most, Goal) :- Most > 0, call_nth(Goal, Nth), ( Nth =:= Most -> ! ; true ).
offset(Skipped, Goal) :- call_nth(Goal, Nth), Nth > Skipped.
