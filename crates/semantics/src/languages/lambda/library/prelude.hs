-- The prelude of `lambda`.
--
-- A function starts at its signature, and is read only when a program uses it. It must work under every
-- strategy, so a `where` holds only what is always needed, and `!` marks what is evaluated once, at the call.
-- A parameter written `~action` is passed by name. In a signature `n`, `n1` and `n2` are numbers.

-- Functions

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g x = f (g x)

flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

(&) :: a -> (a -> b) -> b
x & f = f x

($!) :: (a -> b) -> a -> b
($!) f !x = f x

on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine f x y = combine (f x) (f y)

asTypeOf :: a -> a -> a
asTypeOf x _ = x

until :: (a -> Bool) -> (a -> a) -> a -> a
until done f !x = if done x then x else until done f (f x)

fix :: (a -> a) -> a
fix f = endless "fix" >> let x = f x in x

undefined :: a
undefined = error "undefined"

-- Booleans, tuples and order

otherwise :: Bool
otherwise = True

not :: Bool -> Bool
not b = if b then False else True

bool :: a -> a -> Bool -> a
bool no yes b = if b then yes else no

fst :: (a, b) -> a
fst (x, _) = x

snd :: (a, b) -> b
snd (_, y) = y

swap :: (a, b) -> (b, a)
swap (x, y) = (y, x)

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (x, y) = f x y

compare :: a -> a -> Ordering
compare !x !y = if x < y then LT else if x == y then EQ else GT

comparing :: (b -> a) -> b -> b -> Ordering
comparing f x y = compare (f x) (f y)

max :: a -> a -> a
max !x !y = if x <= y then y else x

min :: a -> a -> a
min !x !y = if x <= y then x else y

-- Numbers

subtract :: n -> n -> n
subtract x y = y - x

abs :: n -> n
abs !x = if x <= 0 then 0 - x else x

signum :: n -> n
signum !x = if x > 0 then 1 else if x < 0 then -1 else x

even :: Int -> Bool
even n = n `mod` 2 == 0

odd :: Int -> Bool
odd n = n `mod` 2 == 1

divMod :: Int -> Int -> (Int, Int)
divMod !x !y = (x `div` y, x `mod` y)

quotRem :: Int -> Int -> (Int, Int)
quotRem !x !y = (x `quot` y, x `rem` y)

gcd :: Int -> Int -> Int
gcd !x !y = if y == 0 then abs x else gcd y (x `rem` y)

lcm :: Int -> Int -> Int
lcm !x !y = if x == 0 || y == 0 then 0 else abs (x `quot` gcd x y * y)

fromIntegral :: Int -> n
fromIntegral n = n

fromInteger :: Int -> n
fromInteger n = n

toInteger :: Int -> Int
toInteger n = n

realToFrac :: n -> Float
realToFrac x = x / 1

recip :: Float -> Float
recip x = 1.0 / x

pi :: Float
pi = 3.141592653589793

(**) :: Float -> Float -> Float
x ** y = (x / 1) ^ (y / 1)

(^^) :: Float -> Int -> Float
x ^^ n = (x / 1) ^ n

logBase :: Float -> Float -> Float
logBase base x = log x / log base

properFraction :: Float -> (Int, Float)
properFraction !x = (truncate x, x - truncate x)

isNaN :: Float -> Bool
isNaN !x = x /= x

isInfinite :: Float -> Bool
isInfinite x = abs x == 1.0 / 0.0

shiftL :: Int -> Int -> Int
shiftL x n = x * 2 ^ n

shiftR :: Int -> Int -> Int
shiftR x n = x `div` 2 ^ n

testBit :: Int -> Int -> Bool
testBit x n = odd (shiftR x n)

-- Ranges

succ :: a -> a
succ x = advance x 1

pred :: a -> a
pred x = advance x (-1)

enumFrom :: a -> [a]
enumFrom !x = enumFromBy x 1

enumFromThen :: a -> a -> [a]
enumFromThen !x !y = enumFromBy x (position y - position x)

enumFromTo :: a -> a -> [a]
enumFromTo !x !z = enumFromByTo x 1 z

enumFromThenTo :: a -> a -> a -> [a]
enumFromThenTo !x !y !z = enumFromByTo x (position y - position x) z

-- Maybe and Either

maybe :: b -> (a -> b) -> Maybe a -> b
maybe none _ Nothing = none
maybe _ f (Just x) = f x

isJust :: Maybe a -> Bool
isJust m = not (isNothing m)

isNothing :: Maybe a -> Bool
isNothing Nothing = True
isNothing (Just _) = False

fromJust :: Maybe a -> a
fromJust (Just x) = x

fromMaybe :: a -> Maybe a -> a
fromMaybe none Nothing = none
fromMaybe _ (Just x) = x

maybeToList :: Maybe a -> [a]
maybeToList Nothing = []
maybeToList (Just x) = [x]

listToMaybe :: [a] -> Maybe a
listToMaybe [] = Nothing
listToMaybe (x : _) = Just x

catMaybes :: [Maybe a] -> [a]
catMaybes ms = concatMap maybeToList ms

mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe f xs = catMaybes (map f xs)

either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x) = f x
either _ g (Right y) = g y

isLeft :: Either a b -> Bool
isLeft e = either (const True) (const False) e

isRight :: Either a b -> Bool
isRight e = not (isLeft e)

fromLeft :: a -> Either a b -> a
fromLeft other e = either id (const other) e

fromRight :: b -> Either a b -> b
fromRight other e = either (const other) id e

lefts :: [Either a b] -> [a]
lefts es = [x | Left x <- es]

rights :: [Either a b] -> [b]
rights es = [y | Right y <- es]

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers es = (lefts es, rights es)

-- With no classes, these look at the constructor. Anything else is an action's result.

fmap :: (a -> b) -> c -> d
fmap _ Nothing = Nothing
fmap f (Just x) = Just (f x)
fmap _ (Left x) = Left x
fmap f (Right y) = Right (f y)
fmap _ [] = []
fmap f xs@(_ : _) = map f xs
fmap f result = f result

(<$>) :: (a -> b) -> c -> d
f <$> m = fmap f m

(<&>) :: c -> (a -> b) -> d
m <&> f = fmap f m

(<*>) :: a -> b -> c
Nothing <*> _ = Nothing
Just f <*> m = fmap f m
Left x <*> _ = Left x
Right f <*> m = fmap f m
[] <*> _ = []
fs@(_ : _) <*> xs = [f x | f <- fs, x <- xs]
f <*> result = f $! result

(<|>) :: a -> a -> a
Nothing <|> m = m
m@(Just _) <|> _ = m
xs <|> ys = xs ++ ys

(<>) :: a -> a -> a
EQ <> order = order
LT <> _ = LT
GT <> _ = GT
Nothing <> m = m
Just x <> m = Just (maybe x (x <>) m)
xs <> ys = xs ++ ys

mappend :: a -> a -> a
mappend x y = x <> y

mempty :: [a]
mempty = []

mconcat :: [a] -> a
mconcat [] = []
mconcat xs = foldr1 (<>) xs

foldMap :: (a -> b) -> [a] -> b
foldMap f xs = mconcat (map f xs)

-- Lists

head :: [a] -> a
head (x : _) = x

tail :: [a] -> [a]
tail (_ : xs) = xs

last :: [a] -> a
last [x] = x
last (_ : xs) = last xs

init :: [a] -> [a]
init [_] = []
init (x : xs) = x : init xs

uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x : xs) = Just (x, xs)

singleton :: a -> [a]
singleton x = [x]

null :: [a] -> Bool
null [] = True
null (_ : _) = False

length :: [a] -> Int
length xs = go 0 xs
  where go !n [] = n
        go !n (_ : rest) = go (n + 1) rest
        go !_ other = notAList other

genericLength :: [a] -> n
genericLength xs = length xs

genericTake :: Int -> [a] -> [a]
genericTake n xs = take n xs

genericDrop :: Int -> [a] -> [a]
genericDrop n xs = drop n xs

genericReplicate :: Int -> a -> [a]
genericReplicate n x = replicate n x

genericIndex :: [a] -> Int -> a
genericIndex xs n = xs !! n

(!!) :: [a] -> Int -> a
(!!) xs !n = if n < 0 then error "!!: negative index" else case drop n xs of
  x : _ -> x
  [] -> error "!!: index too large"

(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

map :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x : xs) = f x : map f xs

filter :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter keep (x : xs) = if keep x then x : filter keep xs else filter keep xs

reverse :: [a] -> [a]
reverse xs = go [] xs
  where go done [] = done
        go done (x : rest) = go (x : done) rest
        go _ other = notAList other

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z [] = z
foldr f z (x : xs) = f x (foldr f z xs)

foldl :: (b -> a -> b) -> b -> [a] -> b
foldl _ z [] = z
foldl f z (x : xs) = foldl f (f z x) xs

foldl' :: (b -> a -> b) -> b -> [a] -> b
foldl' _ !z [] = z
foldl' f !z (x : xs) = foldl' f (f z x) xs

foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 _ [x] = x
foldr1 f (x : xs) = f x (foldr1 f xs)

foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 f (x : xs) = foldl f x xs

foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' f (x : xs) = foldl' f x xs

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z xs = z : case xs of
  [] -> []
  x : rest -> scanl f (f z x) rest

scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl' f z xs = scanl f z xs

scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 f (x : xs) = scanl f x xs

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z [] = [z]
scanr f z (x : xs) = let rest = scanr f z xs in f x (head rest) : rest

scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ [] = []
scanr1 f xs = scanr f (last xs) (init xs)

mapAccumL :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ s [] = (s, [])
mapAccumL f s (x : xs) = let { (t, y) = f s x; (u, ys) = mapAccumL f t xs } in (u, y : ys)

mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumR f s xs = let (t, ys) = mapAccumL f s (reverse xs) in (t, reverse ys)

unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr f seed = case f seed of
  Nothing -> []
  Just (x, next) -> x : unfoldr f next

concat :: [[a]] -> [a]
concat [] = []
concat (xs : xss) = xs ++ concat xss

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ [] = []
concatMap f (x : xs) = case f x of
  [] -> concatMap f xs
  ys -> ys ++ concatMap f xs

sum :: [n] -> n
sum xs = go 0 xs
  where go !total [] = total
        go !total (x : rest) = go (total + x) rest
        go !_ other = notAList other

product :: [n] -> n
product xs = foldl' (*) 1 xs

maximum :: [a] -> a
maximum (x : xs) = foldl' max x xs

minimum :: [a] -> a
minimum (x : xs) = foldl' min x xs

maximumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order (x : xs) = foldl' (\a b -> if order a b == GT then a else b) x xs

minimumBy :: (a -> a -> Ordering) -> [a] -> a
minimumBy order (x : xs) = foldl' (\a b -> if order a b == GT then b else a) x xs

and :: [Bool] -> Bool
and bs = all id bs

or :: [Bool] -> Bool
or bs = any id bs

any :: (a -> Bool) -> [a] -> Bool
any _ [] = False
any holds (x : xs) = holds x || any holds xs

all :: (a -> Bool) -> [a] -> Bool
all _ [] = True
all holds (x : xs) = holds x && all holds xs

iterate :: (a -> a) -> a -> [a]
iterate f x = endless "iterate" >> x : iterate f (f x)

iterate' :: (a -> a) -> a -> [a]
iterate' f !x = endless "iterate'" >> x : iterate' f (f x)

repeat :: a -> [a]
repeat x = endless "repeat" >> x : repeat x

cycle :: [a] -> [a]
cycle xs@(_ : _) = endless "cycle" >> xs ++ cycle xs

replicate :: Int -> a -> [a]
replicate !n x = if n <= 0 then [] else x : replicate (n - 1) x

take :: Int -> [a] -> [a]
take !n xs = if n <= 0 then [] else case xs of
  [] -> []
  x : rest -> x : take (n - 1) rest

drop :: Int -> [a] -> [a]
drop !n xs = if n <= 0 then xs else case xs of
  [] -> []
  _ : rest -> drop (n - 1) rest

splitAt :: Int -> [a] -> ([a], [a])
splitAt !n xs = (take n xs, drop n xs)

takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _ [] = []
takeWhile holds (x : xs) = if holds x then x : takeWhile holds xs else []

dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _ [] = []
dropWhile holds xs@(x : rest) = if holds x then dropWhile holds rest else xs

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd holds xs = reverse (dropWhile holds (reverse xs))

span :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span holds xs@(x : rest) = if holds x then let (ys, zs) = span holds rest in (x : ys, zs) else ([], xs)

break :: (a -> Bool) -> [a] -> ([a], [a])
break holds xs = span (not . holds) xs

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ [] = ([], [])
partition holds (x : xs) =
  if holds x then let (ys, zs) = partition holds xs in (x : ys, zs)
  else let (ys, zs) = partition holds xs in (ys, x : zs)

elem :: a -> [a] -> Bool
elem _ [] = False
elem x (y : ys) = x == y || elem x ys

notElem :: a -> [a] -> Bool
notElem x xs = not (elem x xs)

lookup :: a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup key ((other, value) : rest) = if key == other then Just value else lookup key rest

find :: (a -> Bool) -> [a] -> Maybe a
find _ [] = Nothing
find holds (x : xs) = if holds x then Just x else find holds xs

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices holds xs = go 0 xs
  where go !_ [] = []
        go !i (x : rest) = if holds x then i : go (i + 1) rest else go (i + 1) rest
        go !_ other = notAList other

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex holds xs = listToMaybe (findIndices holds xs)

elemIndices :: a -> [a] -> [Int]
elemIndices x xs = findIndices (== x) xs

elemIndex :: a -> [a] -> Maybe Int
elemIndex x xs = findIndex (== x) xs

zip :: [a] -> [b] -> [(a, b)]
zip xs ys = zipWith (,) xs ys

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (,,) xs ys zs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith _ [] _ = []
zipWith _ _ [] = []
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f xs ys zs = zipWith id (zipWith f xs ys) zs

zip4 :: [a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]
zip4 ws xs ys zs = zipWith4 (,,,) ws xs ys zs

zipWith4 :: (a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]
zipWith4 f ws xs ys zs = zipWith id (zipWith3 f ws xs ys) zs

unzip :: [(a, b)] -> ([a], [b])
unzip pairs = (map fst pairs, map snd pairs)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 triples = ([x | (x, _, _) <- triples], [y | (_, y, _) <- triples], [z | (_, _, z) <- triples])

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse between (x : xs) = x : concatMap (\y -> [between, y]) xs

intercalate :: [a] -> [[a]] -> [a]
intercalate between xss = concat (intersperse between xss)

transpose :: [[a]] -> [[a]]
transpose [] = []
transpose ([] : rows) = transpose rows
transpose rows = [x | x : _ <- rows] : transpose [xs | _ : xs <- rows]

inits :: [a] -> [[a]]
inits xs = [] : case xs of
  [] -> []
  x : rest -> map (x :) (inits rest)

tails :: [a] -> [[a]]
tails xs = xs : case xs of
  [] -> []
  _ : rest -> tails rest

subsequences :: [a] -> [[a]]
subsequences xs = [] : nonEmpty xs
  where nonEmpty [] = []
        nonEmpty (x : rest) = [x] : concatMap (\ys -> [ys, x : ys]) (nonEmpty rest)

-- In the order of GHC's: those that move only the first k elements come before those that move more.
permutations :: [a] -> [[a]]
permutations xs = xs : go [] xs
  where go _ [] = []
        go seen (x : rest) = concatMap (\ys -> insertions x ys rest) (permutations seen) ++ go (x : seen) rest
        insertions _ [] _ = []
        insertions x ys@(y : more) rest = (x : ys ++ rest) : map (y :) (insertions x more rest)

isPrefixOf :: [a] -> [a] -> Bool
isPrefixOf prefix xs = isJust (stripPrefix prefix xs)

isSuffixOf :: [a] -> [a] -> Bool
isSuffixOf suffix xs = isPrefixOf (reverse suffix) (reverse xs)

isInfixOf :: [a] -> [a] -> Bool
isInfixOf part xs = any (isPrefixOf part) (tails xs)

isSubsequenceOf :: [a] -> [a] -> Bool
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf xs@(x : rest) (y : ys) = isSubsequenceOf (if x == y then rest else xs) ys

stripPrefix :: [a] -> [a] -> Maybe [a]
stripPrefix [] ys = Just ys
stripPrefix _ [] = Nothing
stripPrefix (x : xs) (y : ys) = if x == y then stripPrefix xs ys else Nothing

group :: [a] -> [[a]]
group xs = groupBy (==) xs

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy same (x : xs) = let (ys, rest) = span (same x) xs in (x : ys) : groupBy same rest

nub :: [a] -> [a]
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same xs = go [] xs
  where go _ [] = []
        go seen (x : rest) = if any (\y -> same y x) seen then go seen rest else x : go (x : seen) rest
        go _ other = notAList other

delete :: a -> [a] -> [a]
delete x xs = deleteBy (==) x xs

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy same x (y : ys) = if same x y then ys else y : deleteBy same x ys

(\\) :: [a] -> [a] -> [a]
xs \\ ys = foldl (flip delete) xs ys

union :: [a] -> [a] -> [a]
union xs ys = xs ++ (nub ys \\ xs)

intersect :: [a] -> [a] -> [a]
intersect xs ys = filter (`elem` ys) xs

deleteFirstsBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy same xs ys = foldl (flip (deleteBy same)) xs ys

unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy same xs ys = xs ++ deleteFirstsBy same (nubBy same ys) xs

intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy same xs ys = filter (\x -> any (same x) ys) xs

insert :: a -> [a] -> [a]
insert x xs = insertBy compare x xs

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy _ x [] = [x]
insertBy order x ys@(y : rest) = if order x y == GT then y : insertBy order x rest else x : ys

sort :: [a] -> [a]
sort xs = mergeSort (>) xs

sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy order xs = mergeSort (\x y -> case order x y of { GT -> True; _ -> False }) xs

sortOn :: (a -> b) -> [a] -> [a]
sortOn key xs = map snd (mergeSort (\(x, _) (y, _) -> x > y) (map (\x -> (key x, x)) xs))

-- Characters and strings

isDigit :: Char -> Bool
isDigit !c = c >= '0' && c <= '9'

isOctDigit :: Char -> Bool
isOctDigit !c = c >= '0' && c <= '7'

isHexDigit :: Char -> Bool
isHexDigit !c = isDigit c || elem c "abcdefABCDEF"

isAlphaNum :: Char -> Bool
isAlphaNum !c = isAlpha c || isNumber c

isLetter :: Char -> Bool
isLetter c = isAlpha c

isAscii :: Char -> Bool
isAscii c = ord c < 128

isAsciiUpper :: Char -> Bool
isAsciiUpper !c = c >= 'A' && c <= 'Z'

isAsciiLower :: Char -> Bool
isAsciiLower !c = c >= 'a' && c <= 'z'

isPrint :: Char -> Bool
isPrint c = not (isControl c)

isPunctuation :: Char -> Bool
isPunctuation c = elem c "!\"#%&'()*,-./:;?@[\\]_{}¡§«¶·»¿–—‘’“”„…"

isSymbol :: Char -> Bool
isSymbol c = elem c "$+<=>^`|~¢£¥©¬®°±×÷€←→−≠≤≥"

isSeparator :: Char -> Bool
isSeparator !c = isSpace c && isPrint c

digitToInt :: Char -> Int
digitToInt !c
  | isDigit c = ord c - ord '0'
  | isHexDigit c = ord (toLower c) - ord 'a' + 10

intToDigit :: Int -> Char
intToDigit !n | n >= 0 && n < 16 = "0123456789abcdef" !! n

words :: String -> [String]
words text = case dropWhile isSpace text of
  [] -> []
  rest -> let (word, more) = break isSpace rest in word : words more

unwords :: [String] -> String
unwords ws = intercalate " " ws

lines :: String -> [String]
lines [] = []
lines text = let (line, rest) = break (== '\n') text in line : lines (drop 1 rest)

unlines :: [String] -> String
unlines ls = concatMap (++ "\n") ls

shows :: a -> String -> String
shows x rest = show x ++ rest

showsPrec :: Int -> a -> String -> String
showsPrec precedence !x rest = showParen (precedence > precedenceOf x) (shows x) rest

showIntAtBase :: Int -> (Int -> Char) -> Int -> String -> String
showIntAtBase !base digit !n rest
  | n < 0 || base < 2 = error "showIntAtBase: a negative number, or a base below 2"
  | n < base = digit n : rest
  | otherwise = showIntAtBase base digit (n `div` base) (digit (n `mod` base) : rest)

showHex :: Int -> String -> String
showHex n rest = showIntAtBase 16 intToDigit n rest

showOct :: Int -> String -> String
showOct n rest = showIntAtBase 8 intToDigit n rest

showFFloat :: Maybe Int -> Float -> String -> String
showFFloat Nothing x rest = inDecimals (-1) x ++ rest
showFFloat (Just places) x rest = inDecimals (max 0 places) x ++ rest

showString :: String -> String -> String
showString text rest = text ++ rest

showChar :: Char -> String -> String
showChar c rest = c : rest

showParen :: Bool -> (String -> String) -> String -> String
showParen needed inside rest = if needed then '(' : inside (')' : rest) else inside rest

-- Actions, sequenced by the current effect

(=<<) :: (a -> b) -> a -> b
(=<<) f ~action = action >>= f

(>=>) :: (a -> b) -> (b -> c) -> a -> c
(>=>) f g x = f x >>= g

(<=<) :: (b -> c) -> (a -> b) -> a -> c
(<=<) g f x = f x >>= g

when :: Bool -> () -> ()
when needed ~action = if needed then action else ()

unless :: Bool -> () -> ()
unless needless ~action = if needless then () else action

void :: a -> ()
void ~action = action >> ()

forever :: a -> b
forever ~action = action >> forever action

replicateM :: Int -> a -> [a]
replicateM !n ~action = if n <= 0 then [] else do { x <- action; xs <- replicateM (n - 1) action; x : xs }

replicateM_ :: Int -> a -> ()
replicateM_ !n ~action = if n <= 0 then () else action >> replicateM_ (n - 1) action

mapM :: (a -> b) -> [a] -> [b]
mapM _ [] = []
mapM f (x : xs) = do { y <- f x; ys <- mapM f xs; y : ys }

mapM_ :: (a -> b) -> [a] -> ()
mapM_ _ [] = ()
mapM_ f (x : xs) = f x >> mapM_ f xs

forM :: [a] -> (a -> b) -> [b]
forM xs f = mapM f xs

forM_ :: [a] -> (a -> b) -> ()
forM_ xs f = mapM_ f xs

for_ :: [a] -> (a -> b) -> ()
for_ xs f = mapM_ f xs

traverse_ :: (a -> b) -> [a] -> ()
traverse_ f xs = mapM_ f xs

sequence :: [a] -> [a]
sequence actions = mapM id actions

sequence_ :: [a] -> ()
sequence_ actions = mapM_ id actions

zipWithM :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWithM f xs ys = sequence (zipWith f xs ys)

zipWithM_ :: (a -> b -> c) -> [a] -> [b] -> ()
zipWithM_ f xs ys = sequence_ (zipWith f xs ys)

foldM :: (b -> a -> b) -> b -> [a] -> b
foldM f z xs = foldl' f z xs

foldM_ :: (b -> a -> b) -> b -> [a] -> ()
foldM_ f z xs = foldM f z xs >> ()

filterM :: (a -> Bool) -> [a] -> [a]
filterM _ [] = []
filterM keep (x : xs) = do { kept <- keep x; ys <- filterM keep xs; if kept then x : ys else ys }

liftM :: (a -> b) -> a -> b
liftM f ~action = action >>= f

liftM2 :: (a -> b -> c) -> a -> b -> c
liftM2 f ~first ~second = do { x <- first; y <- second; f x y }

mzero :: a
mzero = fail

mplus :: a -> a -> a
mplus ~first ~second = amb first second

gets :: (s -> a) -> a
gets f = get >>= f

asks :: (r -> a) -> a
asks f = ask >>= f

interact :: (String -> String) -> ()
interact f = getContents >>= \text -> putStr (f text)

putChar :: Char -> ()
putChar c = putStr [c]

-- Output is never held back, so these have nothing to do.

hFlush :: a -> ()
hFlush ~handle = ()

hSetBuffering :: a -> b -> ()
hSetBuffering ~handle ~mode = ()

-- Private: programs cannot name what follows.

enumFromBy :: a -> n -> [a]
enumFromBy !x !step = case lastOf x step of
  [z] -> enumFromByTo x step z
  [] -> endless "a range with no end" >> countFrom x step

countFrom :: n -> n -> [n]
countFrom !x !step = x : countFrom (x + step) step

-- A range of floats runs to half a step past its end, as in Haskell.
enumFromByTo :: a -> n -> a -> [a]
enumFromByTo !x !step !z = steps x (rangeLength x step z)
  where steps !y !left
          | left == 0 = []
          | left == 1 = [y]
          | left < 0 = endless "a range with a step of 0" >> repeat y
          | otherwise = y : steps (advance y step) (left - 1)

mergeSort :: (a -> a -> Bool) -> [a] -> [a]
mergeSort !after xs = mergeAll (map singleton xs)
  where mergeAll [] = []
        mergeAll [run] = run
        mergeAll runs = mergeAll (mergePairs runs)
        mergePairs (first : second : runs) = merge first second : mergePairs runs
        mergePairs runs = runs
        merge [] zs = zs
        merge ys [] = ys
        merge ys@(y : moreYs) zs@(z : moreZs) = if after y z then z : merge ys moreZs else y : merge moreYs zs

-- A copy with nothing left to evaluate.
deep :: a -> a
deep (x : xs) = do { y <- deep x; ys <- deep xs; y : ys }
deep x = case partsOf x of
  [] -> x
  parts -> withParts x (deep parts)

-- `own` is the user's `show`, which has equations for these types.
showWith :: [String] -> (a -> String) -> a -> String
showWith types own x = show (mapParts (withOwnText types own) x)

withOwnText :: [String] -> (a -> String) -> a -> a
withOwnText types own !x =
  if any (hasType x) types then verbatim (own x) else mapParts (withOwnText types own) x

-- A copy with `f` applied to each element or field.
mapParts :: (a -> a) -> b -> b
mapParts f xs@(_ : _) = go xs
  where go (x : rest) = do { y <- f x; ys <- go rest; y : ys }
        go end = end
mapParts f x = case partsOf x of
  [] -> x
  parts -> withParts x (mapParts f parts)

-- The first two parts at which two values differ, evaluating no more than it takes to find them.
difference :: a -> a -> (b, b)
difference !x !y = go x y []
  where go (a : as) (b : bs) later = go a b ((as, bs) : later)
        go !a !b later = if alike a b then next (partsToCompare a b ++ later) else (a, b)
        next [] = ((), ())
        next ((a, b) : later) = go a b later
