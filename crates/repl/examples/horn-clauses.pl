% Horn clauses: facts, rules and questions, and the resolution steps that answer them.

% `head :- body.` says that the body implies the head. A comma is "and".
power.
kettle :- power.
water.
hot :- water, kettle.
leaves.
tea :- hot, leaves.

?- tea.

% A step replaces the first goal by the body of a clause for it. With no goal left, the question is proved.
:steps tea

% What cannot be proved counts as false.
:- dynamic milk/0.
?- tea, milk.
