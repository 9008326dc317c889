% Horn clauses: facts, rules and questions, and the resolution steps that answer them.

% `head :- body.` says that the body implies the head. A comma is "and".
oslo.
windy :- oslo.
norway :- oslo.
cold :- norway.
winterIsComing :- windy, cold.

?- winterIsComing.

% A step replaces the first goal by the body of a clause for it. With no goal left, the question is proved.
:steps winterIsComing

% What cannot be proved counts as false.
:- dynamic sunny/0.
?- cold, sunny.
