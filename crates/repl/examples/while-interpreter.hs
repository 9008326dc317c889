-- An interpreter of While in a monad of a stack and an output.

data Exp = Const Int | Var String | Exp :- Exp | Exp :* Exp | Exp :> Exp

data Com
  = String := Exp
  | Block [Com]
  | If Exp Com Com
  | While Exp Com
  | Declare String Exp Com
  | Print Exp

infixl 7 :*
infixl 6 :-
infix 4 :>
infix 1 :=

newtype Machine a = Machine { run :: [Int] -> (a, [Int], String) }

return x = Machine (\stack -> (x, stack, ""))

m >>= next = Machine $ \stack ->
  let (x, stack', early) = run m stack
      (y, stack'', late) = run (next x) stack'
  in (y, stack'', early ++ late)

peek depth = Machine (\stack -> (stack !! depth, stack, ""))
change f = Machine (\stack -> ((), f stack, ""))
poke depth v = change (\stack -> take depth stack ++ v : drop (depth + 1) stack)
emit v = Machine (\stack -> ((), stack, show v ++ " "))

-- The names in scope are listed as their values lie on the stack, the innermost first.
depthOf name scope = length (takeWhile (/= name) scope)

value :: [String] -> Exp -> Machine Int
value scope e = case e of
    Const n -> return n
    Var x -> peek (depthOf x scope)
    a :- b -> binary (-) a b
    a :* b -> binary (*) a b
    a :> b -> binary (\m n -> fromEnum (m > n)) a b
  where binary f a b = do { m <- value scope a; n <- value scope b; return (f m n) }

exec :: [String] -> Com -> Machine ()
exec scope c = case c of
  x := e -> value scope e >>= poke (depthOf x scope)
  Block cs -> foldr (\first rest -> exec scope first >> rest) (return ()) cs
  If e yes no -> value scope e >>= \v -> exec scope (if v == 1 then yes else no)
  While e body -> value scope e >>= \v -> exec scope (Block (if v == 0 then [] else [body, c]))
  Print e -> value scope e >>= emit
  Declare x e body -> do
    v <- value scope e
    change (v :)
    exec (x : scope) body
    change tail

-- declare n = 5 in declare p = 1 in while n > 0 do { p := p * n; print p; n := n - 1 }
products =
  Declare "n" (Const 5) $ Declare "p" (Const 1) $
    While (Var "n" :> Const 0) $
      Block ["p" := Var "p" :* Var "n", Print (Var "p"), "n" := Var "n" :- Const 1]

run (value ["x"] (Var "x" :* Const 6)) [7]
run (exec [] products) []
