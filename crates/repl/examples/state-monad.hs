-- The state monad, written out: >>= threads a state from each step to the next.

newtype State s a = State { runState :: s -> (a, s) }

return x = State (\s -> (x, s))

m >>= next = State $ \before ->
  let (x, between) = runState m before
  in runState (next x) between

get = State (\s -> (s, s))
put s = State (\_ -> ((), s))

fresh = do
  n <- get
  put (n + 1)
  return n

data Tree a = Leaf a | Fork (Tree a) (Tree a) deriving Show

-- Numbers the leaves from left to right, with no counter in sight.
number (Leaf x) = fresh >>= \n -> return (Leaf (n, x))
number (Fork left right) = do
  left' <- number left
  right' <- number right
  return (Fork left' right')

runState (number (Fork (Fork (Leaf 'a') (Leaf 'b')) (Leaf 'c'))) 1
:type number
