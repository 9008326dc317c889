% Grammar rules. A nonterminal gets two more arguments: the list before it, and the list after it.

dcg_translate_rule((Head, PushBack --> Body), (Goal :- First, Second)) :- !,
    '$nonterminal'(Head, Before, After, Goal),
    dcg_translate_body(Body, Before, Middle, First),
    dcg_translate_body(PushBack, After, Middle, Second).
dcg_translate_rule((Head --> Body), (Goal :- Goals)) :-
    '$nonterminal'(Head, Before, After, Goal),
    dcg_translate_body(Body, Before, After, Goals).

dcg_translate_body(Body, Before, After, phrase(Body, Before, After)) :- var(Body), !.
dcg_translate_body((A, B), Before, After, (First, Second)) :- !,
    dcg_translate_body(A, Before, Middle, First), dcg_translate_body(B, Middle, After, Second).
dcg_translate_body((A -> B), Before, After, (If -> Then)) :- !,
    dcg_translate_body(A, Before, Middle, If), dcg_translate_body(B, Middle, After, Then).
dcg_translate_body((A ; B), Before, After, (Left ; Right)) :- !,
    dcg_translate_body(A, Before, After, Left), dcg_translate_body(B, Before, After, Right).
dcg_translate_body('|'(A, B), Before, After, Goal) :- !, dcg_translate_body((A ; B), Before, After, Goal).
dcg_translate_body(\+ A, Before, After, (\+ Goal, Before = After)) :- !, dcg_translate_body(A, Before, _, Goal).
dcg_translate_body({Goal}, Before, After, (Goal, Before = After)) :- !.
dcg_translate_body(!, Before, After, (!, Before = After)) :- !.
dcg_translate_body(Words, Before, After, Before = List) :- is_list(Words), !, append(Words, After, List).
dcg_translate_body(Text, Before, After, Before = List) :- string(Text), !, string_codes(Text, Codes), append(Codes, After, List).
dcg_translate_body(Nonterminal, Before, After, Goal) :- '$nonterminal'(Nonterminal, Before, After, Goal).

'$nonterminal'(Nonterminal, Before, After, Goal) :-
    must_be(callable, Nonterminal),
    Nonterminal =.. Parts, append(Parts, [Before, After], AllParts), Goal =.. AllParts.

phrase(Body, List) :- phrase(Body, List, []).
phrase(Body, List, Rest) :-
    must_be(nonvar, Body),
    ( ( var(List) ; List = [] ; List = [_|_] ) -> true ; type_error(list, List) ),
    dcg_translate_body(Body, List, Rest, Goal), call(Goal).
