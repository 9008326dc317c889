-- Endless lists: by need, only what is looked at is computed, and only once.

-- A stream can be defined by itself.
fibonacci = 0 : 1 : zipWith (+) fibonacci (tail fibonacci)
take 10 fibonacci
fibonacci !! 90

primes = 2 : filter isPrime [3, 5 ..]
  where isPrime n = all (\p -> n `mod` p /= 0) (takeWhile (\p -> p * p <= n) primes)
takeWhile (< 40) primes

-- The numbers with no prime factor but 2, 3 and 5, in order.
smooth = 1 : foldr1 merge [map (* p) smooth | p <- [2, 3, 5]]
  where merge (x : xs) (y : ys)
          | x < y = x : merge xs (y : ys)
          | x > y = y : merge (x : xs) ys
          | otherwise = x : merge xs ys
take 15 smooth

-- One function makes better and better guesses, and another decides when to stop.
guesses x = iterate (\guess -> (guess + x / guess) / 2) 1
settled (a : b : rest) = if abs (a - b) < 1e-9 then b else settled (b : rest)
take 3 (guesses 9)
settled (guesses 9)
