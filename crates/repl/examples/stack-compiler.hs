-- A compiler from expressions to a stack machine, and a test that it agrees with the interpreter.

data Expr = Num Int | Add Expr Expr | Mult Expr Expr deriving Show

data Instr = PUSH Int | ADD | MUL deriving Show

-- An algebra says what each constructor means, and one fold serves them all.
fold num add mult = go
  where go (Num n) = num n
        go (Add a b) = add (go a) (go b)
        go (Mult a b) = mult (go a) (go b)

eval = fold id (+) (*)
depth = fold (const 0) deeper deeper where deeper a b = 1 + max a b
compile = fold (\n -> [PUSH n]) (after ADD) (after MUL) where after instr a b = a ++ b ++ [instr]

step stack (PUSH n) = n : stack
step (b : a : stack) ADD = a + b : stack
step (b : a : stack) MUL = a * b : stack

example = Mult (Add (Num 1) (Num 2)) (Num 3)

(eval example, depth example)
compile example

-- The stack before and after each instruction.
scanl step [] (compile example)

-- The code of an expression leaves just its value: tried on every expression up to a depth.
upTo 0 = [Num 2, Num 3]
upTo n = upTo 0 ++ [node a b | node <- [Add, Mult], a <- upTo (n - 1), b <- upTo (n - 1)]

(length (upTo 2), and [foldl step [] (compile e) == [eval e] | e <- upTo 2])
