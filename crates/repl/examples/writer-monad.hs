-- The writer monad, written out: a value comes with a log, and >>= joins the logs.

newtype Writer log a = Writer { runWriter :: (a, log) }

return x = Writer (x, mempty)

Writer (x, early) >>= next = Writer (y, early <> late)
  where (y, late) = runWriter (next x)

tell entry = Writer ((), entry)

-- Euclid's algorithm, showing its work.
euclid a 0 = return a
euclid a b = do
  tell [show a ++ " mod " ++ show b ++ " = " ++ show (a `mod` b)]
  euclid b (a `mod` b)

runWriter (euclid 30 12)
putStr (unlines (snd (runWriter (euclid 1071 462))))
:type euclid
