-- Parser combinators over any tokens, with Maybe for failure.

import Data.Char

newtype Parser token result =
  Parser { run :: [token] -> Maybe (result, [token]) }

return x = Parser (\tokens -> Just (x, tokens))

p >>= next = Parser (\tokens -> maybe Nothing (\(x, rest) -> run (next x) rest) (run p tokens))

-- Choice commits to the first side that succeeds.
p <|> q = Parser (\tokens -> maybe (run q tokens) Just (run p tokens))

-- One token, if `meaning` gives it one.
one meaning = Parser first
  where first (t : rest) | Just x <- meaning t = Just (x, rest)
        first _ = Nothing

such wanted = one (\t -> if wanted t then Just t else Nothing)

many p = many1 p <|> return []
many1 p = do { x <- p; xs <- many p; return (x : xs) }

parseAll p tokens = case run p tokens of
  Just (x, []) -> Just x
  _ -> Nothing

-- From characters to tokens.
data Token = Number Integer | Sign Char deriving (Eq, Show)

lexer = blanks >> many (do { t <- number <|> sign; blanks; return t })
  where blanks = many (such isSpace)
        number = many1 (such isDigit) >>= return . Number . read
        sign = such (`elem` "+-*/()") >>= return . Sign

parseAll lexer " 12 * (3+4)"

-- From tokens to a tree. A loop takes the place of left recursion, and still groups to the left.
data Tree = Leaf Integer | Negative Tree | Node Char Tree Tree deriving Show

leftwards operand operators = operand >>= loop
  where loop left = (do { join <- operator; right <- operand; loop (join left right) }) <|> return left
        operator = one (`lookup` [(Sign c, Node c) | c <- operators])

expr = leftwards term "+-"
term = leftwards factor "*/"
factor = one natural <|> (sign '-' >> factor >>= return . Negative) <|> bracketed
  where natural t = case t of { Number n -> Just (Leaf n); _ -> Nothing }
        bracketed = do { sign '('; e <- expr; sign ')'; return e }
        sign c = such (== Sign c)

parse text = maybe Nothing (parseAll expr) (parseAll lexer text)

parse "9 - 4 - 2 * -(1 + 1)"
parse "9 - * 2"
:type one
