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
data Expr = Nat Integer | Neg Expr | Add Expr Expr | Sub Expr Expr | Mul Expr Expr | Div Expr Expr

eval :: Expr -> Integer
eval (Nat n) = n
eval (Neg a) = negate (eval a)
eval (Add a b) = eval a + eval b
eval (Sub a b) = eval a - eval b
eval (Mul a b) = eval a * eval b
eval (Div a b) = eval a `div` eval b

eval (Sub (Mul (Nat 6) (Nat 7)) (Div (Neg (Nat 9)) (Nat 3)))

-- The two names in forename.surname@student.uibk.ac.at, where `student.` may be left out.
uibkMail :: String -> Maybe (String, String)
uibkMail = whole $ do
  forename <- many1 (such isAlpha)
  text "."
  surname <- many1 (such isAlpha)
  text "@student." <|> text "@"
  text "uibk.ac.at"
  return (forename, surname)

map uibkMail ["first.last@student.uibk.ac.at", "first.last@uibk.ac.at", "last@uibk.ac.at"]

-- The value of a hexadecimal numeral.
fromHex :: String -> Maybe Int
fromHex = whole (many1 (such isHexDigit) >>= return . foldl (\n digit -> 16 * n + digitToInt digit) 0)

map fromHex ["ff", "C0DE", "0x1", ""]
