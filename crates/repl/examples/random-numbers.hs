-- Random numbers from a state monad, whose state is the seed.

newtype Random a = Random { from :: Integer -> (a, Integer) }

return x = Random (\seed -> (x, seed))

m >>= next = Random (\seed -> let (x, seed') = m `from` seed in next x `from` seed')

-- A linear congruential generator. Integers never overflow here, so `mod` does the work of a Word32.
word = Random (\seed -> let w = (1664525 * seed + 1013904223) `mod` 2 ^ 32 in (w, w))

-- The high bits are the more random ones.
die = word >>= \w -> return (1 + 6 * w `div` 2 ^ 32)

times 0 _ = return []
times n m = do
  x <- m
  xs <- times (n - 1) m
  return (x : xs)

times 2 word `from` 0
fst (times 10 die `from` 2024)

-- The same seed gives the same throws.
(times 10 die `from` 7) == (times 10 die `from` 7)
