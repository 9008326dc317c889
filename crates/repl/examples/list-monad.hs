-- The list monad, written out: a computation has any number of results.

return x = [x]

xs >>= next = concat (map next xs)

guard holds = if holds then return () else []

squareRoots :: Double -> [Double]
squareRoots x
  | x < 0 = []
  | x == 0 = [0]
  | otherwise = [negate (sqrt x), sqrt x]

-- All the roots of a x² + b x + c.
roots a b c = do
  d <- squareRoots (b * b - 4 * a * c)
  return ((d - b) / (2 * a))

roots 1 (-5) 6
roots 1 0 4

-- A branch with no result drops out of the search.
throwsOf total = do
  first <- [1 .. 6]
  second <- [first .. 6]
  guard (first + second == total)
  return (first, second)

throwsOf 8
