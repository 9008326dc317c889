-- Parser combinators: a parser gives the list of all its successes.

import Data.Char

newtype Parser a = Parser { parses :: String -> [(a, String)] }

return x = Parser (\input -> [(x, input)])

p >>= next = Parser (\input -> concat [parses (next x) rest | (x, rest) <- parses p input])

-- Choice keeps the successes of both sides.
p <|> q = Parser (\input -> parses p input ++ parses q input)

such wanted = Parser (\input -> [(c, rest) | c : rest <- [input], wanted c])

many p = some p <|> return []
some p = do { x <- p; xs <- many p; return (x : xs) }

natural :: Parser Integer
natural = some (such isDigit) >>= return . read

-- Every prefix that is a number is a success.
parses natural "407!"

symbol c = many (such isSpace) >> such (== c)

complete p input = [x | (x, "") <- parses p input]

data Tree = Leaf Integer | Tree :-: Tree deriving Show

-- tree ::= operand - tree | operand        operand ::= natural | ( tree )
tree = do { a <- operand; symbol '-'; b <- tree; return (a :-: b) } <|> operand
operand = leaf <|> do { symbol '('; t <- tree; symbol ')'; return t }
  where leaf = many (such isSpace) >> natural >>= return . Leaf

complete tree "(8 - 3) - 2"
complete tree "8 -"

-- An ambiguous grammar has several complete parses.
complete (many natural) "123"
