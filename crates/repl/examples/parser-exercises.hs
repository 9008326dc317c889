-- Three exercises in parsing, solved: a value, a mail address, a hex number.

import Data.Char

newtype Parser a = Parser { run :: String -> Maybe (a, String) }

return x = Parser (\input -> Just (x, input))
p >>= next = Parser (\input -> maybe Nothing (\(x, rest) -> run (next x) rest) (run p input))
p <|> q = Parser (\input -> maybe (run q input) Just (run p input))

such wanted = Parser (\input -> case input of { c : rest | wanted c -> Just (c, rest); _ -> Nothing })
text = foldr (\c rest -> such (== c) >> rest) (return ())
many1 p = do { x <- p; xs <- many1 p <|> return []; return (x : xs) }

whole p input = case run p input of { Just (x, "") -> Just x; _ -> Nothing }

-- The value of an expression.
data Tree = Leaf Integer | Negative Tree | Node Char Tree Tree

value :: Tree -> Integer
value (Leaf n) = n
value (Negative tree) = negate (value tree)
value (Node sign left right) = meaning sign (value left) (value right)
  where meaning '+' = (+)
        meaning '-' = (-)
        meaning '*' = (*)
        meaning '/' = div

value (Node '-' (Node '*' (Leaf 6) (Leaf 7)) (Node '/' (Negative (Leaf 9)) (Leaf 3)))

-- The two names in forename.surname@student.example.edu, where `student.` may be left out.
campusMail :: String -> Maybe (String, String)
campusMail = whole $ do
  forename <- many1 (such isAlpha)
  text "."
  surname <- many1 (such isAlpha)
  text "@student." <|> text "@"
  text "example.edu"
  return (forename, surname)

map campusMail ["first.last@student.example.edu", "first.last@example.edu", "last@example.edu"]

-- The value of a hexadecimal numeral.
fromHex :: String -> Maybe Int
fromHex = whole (many1 (such isHexDigit) >>= return . foldl (\n digit -> 16 * n + digitToInt digit) 0)

map fromHex ["ff", "C0DE", "0x1", ""]
