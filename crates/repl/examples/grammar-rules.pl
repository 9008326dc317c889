% Grammar rules: a parser that also generates, and one that calculates.

sentence --> noun_phrase(Number), verb(Number).
noun_phrase(Number) --> [the], noun(Number).
noun(one) --> [owl].
noun(many) --> [owls].
verb(one) --> [hunts].
verb(many) --> [hunt].

?- phrase(sentence, [the, owl, hunt]).
?- phrase(sentence, Words).

% A rule is a clause with two more arguments: the words before it, and the words that it leaves.
:desugar sentence --> noun_phrase(Number), verb(Number)

% `sum --> sum, [-], product` would never end, so the value so far is carried to the right.
sum(Value) --> product(First), more(First, Value).
more(SoFar, Value) --> [-], product(Next), { Less is SoFar - Next }, more(Less, Value).
more(Value, Value) --> [].
product(Value) --> [N], { number(N) }, ( [*] -> product(M), { Value is N * M } ; { Value = N } ).

?- phrase(sum(Value), [20, -, 2, *, 3, -, 4]).
