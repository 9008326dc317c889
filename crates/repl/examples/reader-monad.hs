-- The reader monad, written out: >>= hands one environment to both of its sides.

newtype Reader env a = Reader { runReader :: env -> a }

return x = Reader (\_ -> x)

m >>= next = Reader (\env -> runReader (next (runReader m env)) env)

ask = Reader (\env -> env)

local change m = Reader (\env -> runReader m (change env))

data Formula = Atom Char | Not Formula | Formula :& Formula | Forall Char Formula

-- The environment lists the atoms that are true.
holds (Atom p) = ask >>= \true -> return (p `elem` true)
holds (Not f) = holds f >>= return . not
holds (f :& g) = both (holds f) (holds g)
holds (Forall p f) = both (local (p :) (holds f)) (local (filter (/= p)) (holds f))

both m n = do
  a <- m
  b <- n
  return (a && b)

runReader (holds (Atom 'p' :& Not (Atom 'q'))) "p"
runReader (holds (Forall 'p' (Atom 'p'))) "p"
runReader (holds (Forall 'p' (Not (Atom 'p' :& Not (Atom 'p'))))) ""
:type holds
