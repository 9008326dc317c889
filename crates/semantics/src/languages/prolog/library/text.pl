% Text, input and output.

atomic_list_concat(Parts, Whole) :- atomic_list_concat(Parts, '', Whole).
atomics_to_string(Parts, String) :- atomic_list_concat(Parts, Atom), atom_string(Atom, String).
atom_to_term(Text, Term, Names) :- term_to_atom(Term, Text), '$read_with_names'(Text, Term, Names).
concat_atom(Parts, Whole) :- atomic_list_concat(Parts, '', Whole).
concat_atom(Parts, Separator, Whole) :- atomic_list_concat(Parts, Separator, Whole).
atom_concat(Left, Right, Whole) :- '$concat'(atom, Left, Right, Whole).
string_concat(Left, Right, Whole) :- '$concat'(string, Left, Right, Whole).
text_concat(Left, Right, Whole) :-
    ( ( string(Left) ; string(Right) ) -> string_concat(Left, Right, Whole) ; atom_concat(Left, Right, Whole) ).

'$concat'(Form, Left, Right, Whole) :-
    (   nonvar(Left), nonvar(Right) -> '$concat'(Left, Right, String), '$is_text'(Form, String, Whole)
    ;   nonvar(Right) -> '$part'(Form, Whole, Length, _, 0, Right), '$part'(Form, Whole, 0, Length, _, Left)
    ;   '$part'(Form, Whole, 0, Length, _, Left), '$part'(Form, Whole, Length, _, 0, Right)
    ).

% '$is_text'(Form, String, Term): Term has the text of String, and if it is unknown, the form Form.
'$is_text'(_, String, Term) :- nonvar(Term), !, atom_string(Term, String).
'$is_text'(atom, String, Atom) :- atom_string(Atom, String).
'$is_text'(string, String, String).
'$is_text'(codes, String, Codes) :- string_codes(String, Codes).
'$is_text'(chars, String, Chars) :- string_chars(String, Chars).

sub_atom(Text, Before, Length, After, Part) :- '$part'(atom, Text, Before, Length, After, Part).
sub_string(Text, Before, Length, After, Part) :- '$part'(string, Text, Before, Length, After, Part).

'$part'(_, Text, Before, Length, After, Part) :-
    nonvar(Part), !,
    atom_length(Text, Total), atom_length(Part, Length),
    '$occurrences'(Text, Part, Places), member(Before, Places), After is Total - Before - Length.
'$part'(Form, Given, Before, Length, After, Part) :-
    atom_length(Given, Total), atomic_list_concat([Given], Text),
    ( nonvar(Length), nonvar(After) -> Before is Total - Length - After ; true ),
    between(0, Total, Before), Rest is Total - Before,
    ( nonvar(After) -> Length is Rest - After ; true ),
    between(0, Rest, Length), After is Rest - Length,
    '$substring'(Text, Before, Length, String), '$is_text'(Form, String, Part).

string_code(Index, Text, Code) :- Index > 0, Before is Index - 1, sub_atom(Text, Before, 1, _, Char), char_code(Char, Code).
normalize_space(Sink, Text) :-
    split_string(Text, " \t\n", " \t\n", Words), atomic_list_concat(Words, ' ', Joined), format(Sink, "~w", [Joined]).

char_type(Char, Type) :-
    ( var(Char) -> between(0, 255, Code), char_code(Char, Code), Known = Char ; '$as_char'(Char, Known) ),
    '$char_type'(Type, Known).
code_type(Code, Type) :-
    ( var(Code) -> between(0, 255, Code) ; true ),
    '$as_char'(Code, Char),
    (   Type =.. [Name, Other], Name \== digit
    ->  CharType =.. [Name, OtherChar], '$char_type'(CharType, Char), char_code(OtherChar, Other)
    ;   '$char_type'(Type, Char)
    ).
'$as_char'(Term, Char) :- atom_chars(Char, [Term]).

'$char_type'(digit(Weight), Char) :- !, '$char_class'(Char, digit), atom_number(Char, Weight).
'$char_type'(upper(Lower), Char) :- !, '$char_class'(Char, upper), downcase_atom(Char, Lower).
'$char_type'(lower(Upper), Char) :- !, '$char_class'(Char, lower), upcase_atom(Char, Upper).
'$char_type'(to_lower(Lower), Char) :- !, downcase_atom(Char, Lower).
'$char_type'(to_upper(Upper), Char) :- !, upcase_atom(Char, Upper).
'$char_type'(Class, Char) :- '$char_class'(Char, Class).

print(Term) :- writeq(Term).
display(Term) :- '$write'(Term, false, true, false).
writeln(Term) :- write(Term), nl.
write_term(Term, Options) :-
    ignore(memberchk(quoted(Quoted), Options)), ignore(memberchk(ignore_ops(Canonical), Options)),
    ( memberchk(spacing(next_argument), Options) -> Spaced = true ; true ),
    '$write'(Term, Quoted, Canonical, Spaced).
tab(Formula) :- Count is max(0, Formula), format("~*c", [Count, 0' ]).
put(Code) :- put_char(Code).
format(Template) :- format(Template, []).
format(Sink, Template, Arguments) :-
    ( compound(Sink) -> with_output_to(Sink, format(Template, Arguments)) ; '$stream'(Sink), format(Template, Arguments) ).
flush_output.
writef(Template) :- writef(Template, []).
writef(Template, Arguments) :- atom_chars(Template, Chars), '$writef'(Chars, Arguments).
'$writef'([], _).
'$writef'(['%', Letter|Chars], [Next|Rest]) :- memberchk(Letter, [w, d, p]), !, write(Next), '$writef'(Chars, Rest).
'$writef'([\, Letter|Chars], Arguments) :- memberchk(Letter, [n, l]), !, nl, '$writef'(Chars, Arguments).
'$writef'([Char|Chars], Arguments) :- put_char(Char), '$writef'(Chars, Arguments).
ttyflush.
ansi_format(_, Template, Arguments) :- format(Template, Arguments).
print_message(Kind, Message) :-
    (   Kind \== error, Kind \== warning -> true
    ;   Message = format(Template, Arguments) -> format(Template, Arguments), nl
    ;   print(Message), nl
    ).

with_output_to(Sink, Goal) :-
    Sink =.. [Form, Text], '$capture',
    ( catch(Goal, Ball, true) -> '$captured'(String) ; '$captured'(_), fail ),
    ( var(Ball) -> '$is_text'(Form, String, Text) ; throw(Ball) ).

get_char(Char) :- get_code(Code), '$input_char'(Code, Char).
peek_char(Char) :- peek_code(Code), '$input_char'(Code, Char).
'$input_char'(Code, Char) :- ( Code < 0 -> Char = end_of_file ; char_code(Char, Code) ).
get0(Code) :- get_code(Code).
get(Code) :- repeat, get_code(Next), ( Next > 32 ; Next < 0 ), !, Code = Next.
read_term(Term, _) :- read(Term).
read_line_to_codes(Stream, Codes) :- '$stream'(Stream), ( peek_code(-1) -> Codes = end_of_file ; '$rest_of_line'(Codes) ).
'$rest_of_line'(Codes) :- get_code(Code), ( ( Code =:= 0'\n ; Code < 0 ) -> Codes = [] ; Codes = [Code|Rest], '$rest_of_line'(Rest) ).
read_line_to_string(Stream, String) :-
    read_line_to_codes(Stream, Codes), ( Codes == end_of_file -> String = Codes ; string_codes(String, Codes) ).

% The terminal is the only stream.
'$stream'(Stream) :- ( memberchk(Stream, [user, user_input, user_output, user_error]) -> true ; existence_error(stream, Stream) ).
current_input(user_input).
current_output(user_output).
nl(Stream) :- '$stream'(Stream), nl.
write(Stream, Term) :- '$stream'(Stream), write(Term).
writeln(Stream, Term) :- '$stream'(Stream), writeln(Term).
writeq(Stream, Term) :- '$stream'(Stream), writeq(Term).
write_term(Stream, Term, Options) :- '$stream'(Stream), write_term(Term, Options).
put_char(Stream, Char) :- '$stream'(Stream), put_char(Char).
tab(Stream, Count) :- '$stream'(Stream), tab(Count).
get_char(Stream, Char) :- '$stream'(Stream), get_char(Char).
read_term(Stream, Term, _) :- read(Stream, Term).
read(Stream, Term) :- '$stream'(Stream), read(Term).
flush_output(Stream) :- '$stream'(Stream).
