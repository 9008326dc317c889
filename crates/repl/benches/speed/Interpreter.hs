{-# LANGUAGE FlexibleInstances #-}

-- A monadic interpreter as a course teaches it, to measure semlab against:
-- names are strings, and the environment is a list.
module Main (main) where

import Control.Monad.Identity (Identity, runIdentity)
import Control.Monad.State.Strict (State, modify', runState)
import Data.List (intercalate)
import System.Environment (getArgs)

data Term
  = Name String
  | Number Integer
  | Binary Char Term Term
  | If Term Term Term
  | Call Term Term
  | Let String Term Term
  | Recursive String String Term Term
  | Amb Term Term
  | Fail

data Value m = Whole !Integer | Truth !Bool | Function (Value m -> m (Value m)) | Wrong

class Monad m => Effect m where
  tick :: m ()
  tick = return ()
  fault :: String -> m (Value m)
  fault _ = return Wrong
  anyOf :: [m (Value m)] -> m (Value m)
  anyOf _ = fault "no choice in this effect"

instance Effect Identity

instance Effect (Either String) where
  fault = Left

instance Effect (State Integer) where
  tick = modify' (+ 1)

instance Effect [] where
  anyOf = concat

meaning :: Effect m => [(String, Value m)] -> Term -> m (Value m)
meaning scope term = case term of
  Name name -> maybe (fault ("unbound variable " ++ name)) return (lookup name scope)
  Number n -> return (Whole n)
  Binary operator left right -> do
    a <- meaning scope left
    b <- meaning scope right
    calculate operator a b
  If test yes no -> do
    verdict <- meaning scope test
    case verdict of
      Truth holds -> meaning scope (if holds then yes else no)
      _ -> fault "not a boolean"
  Call function argument -> do
    callee <- meaning scope function
    passed <- meaning scope argument
    case callee of
      Function body -> tick >> body passed
      _ -> fault "not a function"
  Let name bound body -> meaning scope bound >>= \value -> meaning ((name, value) : scope) body
  Recursive name parameter body rest ->
    let wider = (name, Function (\value -> meaning ((parameter, value) : wider) body)) : scope
     in meaning wider rest
  Amb first second -> anyOf [meaning scope first, meaning scope second]
  Fail -> anyOf []

calculate :: Effect m => Char -> Value m -> Value m -> m (Value m)
calculate operator (Whole a) (Whole b) = tick >> (return $! result)
  where
    result = case operator of
      '+' -> Whole (a + b)
      '-' -> Whole (a - b)
      '*' -> Whole (a * b)
      '<' -> Truth (a < b)
      _ -> Truth (a == b)
calculate _ _ _ = fault "not numbers"

fib :: Integer -> Term
fib = Recursive "fib" "n" (If (Binary '<' n (Number 2)) n (Binary '+' (back 1) (back 2))) . call . Number
  where
    n = Name "n"
    call = Call (Name "fib")
    back = call . Binary '-' n . Number

-- The hypotenuses of right triangles with whole sides.
triangles :: Integer -> Term
triangles most = Recursive "below" "n" below (side "c" (Number most) (side "b" c (side "a" (Name "b") test)))
  where
    (n, c) = (Name "n", Name "c")
    below = If (Binary '<' n (Number 1)) Fail (Amb n (Call (Name "below") (Binary '-' n (Number 1))))
    side name = Let name . Call (Name "below")
    square name = Binary '*' (Name name) (Name name)
    test = If (Binary '=' (Binary '+' (square "a") (square "b")) (square "c")) c Fail

shown :: Value m -> String
shown (Whole n) = show n
shown _ = "<wrong>"

run :: String -> Integer -> String
run "either" n = either ("Error: " ++) (("Success: " ++) . shown) (meaning [] (fib n))
run "list" n = "[" ++ intercalate "," (map shown (meaning [] (triangles n))) ++ "]"
run "state" n = shown value ++ "\nCount: " ++ show count
  where
    (value, count) = runState (meaning [] (fib n)) (0 :: Integer)
run _ n = shown (runIdentity (meaning [] (fib n)))

main :: IO ()
main = do
  [effect, size] <- getArgs
  putStrLn (run effect (read size))
