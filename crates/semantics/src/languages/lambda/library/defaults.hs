-- What follows from the user's own functions, as the default methods of a class follow from an instance.
--
-- A paragraph holds where the user has defined all that it is given, and its names mean what the user has made them.

-- given ==
x /= y = Prelude.not (x == y)
elem x ys = Prelude.any (x ==) ys
notElem x ys = Prelude.all (x /=) ys
nub xs = Prelude.nubBy (==) xs
group xs = Prelude.groupBy (==) xs

-- given compare
x < y = case compare x y of { LT -> True; _ -> False }
x > y = case compare x y of { GT -> True; _ -> False }
x <= y = Prelude.not (x > y)
x >= y = Prelude.not (x < y)
max x y = if x <= y then y else x
min x y = if x <= y then x else y
maximum xs = Prelude.maximumBy compare xs
minimum xs = Prelude.minimumBy compare xs
sort xs = Prelude.sortBy compare xs

-- given <>
mappend x y = x <> y

-- given fmap
f <$> m = fmap f m
x <$ m = fmap (\_ -> x) m

-- given fmap <*>
m <* n = fmap (\x _ -> x) m <*> n
m *> n = fmap (\_ y -> y) m <*> n
liftA2 f m n = fmap f m <*> n

-- given return >>= <|>
many p = (p >>= \x -> many p >>= \xs -> return (x : xs)) <|> return []
some p = p >>= \x -> many p >>= \xs -> return (x : xs)
many1 p = p >>= \x -> many p >>= \xs -> return (x : xs)
optional p = (p >>= \x -> return (Just x)) <|> return Nothing
