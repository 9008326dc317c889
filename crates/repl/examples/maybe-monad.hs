-- The Maybe monad, written out: a chain of steps that stops at the first with no answer.

return x = Just x

Nothing >>= _ = Nothing
Just x >>= next = next x

squareRoot :: Double -> Maybe Double
squareRoot x
  | x < 0 = Nothing
  | otherwise = return (sqrt x)

over :: Double -> Double -> Maybe Double
_ `over` 0 = Nothing
x `over` y = return (x / y)

-- A root of a x² + b x + c. Neither way of failing shows in the text.
root a b c = do
  d <- squareRoot (b * b - 4 * a * c)
  (d - b) `over` (2 * a)

root 1 (-5) 6
root 1 0 4
root 0 1 1
:type root
