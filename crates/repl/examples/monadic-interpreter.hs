-- One interpreter of the λ-calculus, whose meaning changes with the monad under it.

data Term = Var String | Con Integer | Term :+: Term | Lam String Term | App Term Term

-- `M` is whichever monad `return` and `>>=` stand for.
data Value = Wrong | Num Integer | Fun (Value -> M Value)

show Wrong = "<wrong>"
show (Num n) = show n
show (Fun _) = "<function>"

-- The interpreter needs four things of a monad: `return`, `>>=`, `wrong` and `tick`.
eval env (Var x) = maybe (wrong ("unbound variable " ++ x)) return (lookup x env)
eval _ (Con n) = return (Num n)
eval env (Lam x body) = return (Fun (\v -> eval ((x, v) : env) body))
eval env (a :+: b) = do { u <- eval env a; v <- eval env b; plus u v }
eval env (App f a) = do { u <- eval env f; v <- eval env a; call u v }

plus (Num m) (Num n) = tick >> return (Num (m + n))
plus u v = wrong ("Expected numbers: " ++ show u ++ ", " ++ show v)

call (Fun f) v = tick >> f v
call u _ = wrong ("Expected function: " ++ show u)

double = Lam "x" (Var "x" :+: Var "x")
good = App double (Con 10 :+: Con 11)
bad = App double double

-- Identity: no effect.
return v = v
m >>= next = next m
wrong _ = return Wrong
tick = return ()

(eval [] good, eval [] bad)

-- Either: a fault ends the run, with its message.
return v = Right v
m >>= next = either Left next m
wrong why = Left why

(eval [] good, eval [] bad)

-- State: each addition and each call is counted.
return v = \count -> (v, count)
m >>= next = \count -> let (v, count') = m count in next v count'
wrong _ = return Wrong
tick = \count -> ((), count + 1)

(eval [] good 0, eval [] bad 0)
