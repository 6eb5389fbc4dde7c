-- Properties for proofs by induction. Each name starts with its verdict.
import Data.List (isPrefixOf, partition)
import Data.Maybe (catMaybes)
import Test.Prop

data Nat = Z | S Nat deriving (Eq, Ord, Show)
data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Eq, Show)
data Rose = Rose Bool [Rose] deriving (Eq, Show)
data Expr = Lit Nat | Add Expr Expr | Twice Expr deriving (Eq, Show)
data Op = Push Nat | Plus | Dup deriving (Eq, Show)

add :: Nat -> Nat -> Nat
add Z     n = n
add (S m) n = S (add m n)

size :: [a] -> Nat
size = foldr (const S) Z

insert :: Ord a => a -> [a] -> [a]
insert x []       = [x]
insert x (y : ys) | x <= y    = x : y : ys
                  | otherwise = y : insert x ys

sort :: Ord a => [a] -> [a]
sort = foldr insert []

sorted :: Ord a => [a] -> Bool
sorted xs = case xs of
  x : rest@(y : _) -> x <= y && sorted rest
  _                -> True

mirror :: Tree a -> Tree a
mirror Leaf         = Leaf
mirror (Node l x r) = Node (mirror r) x (mirror l)

flatten :: Tree a -> [a]
flatten Leaf         = []
flatten (Node l x r) = flatten l ++ x : flatten r

quickly :: Tree a -> [a]
quickly t = go t []
  where go Leaf         rest = rest
        go (Node l x r) rest = go l (x : go r rest)

invert :: Rose -> Rose
invert (Rose b rs) = Rose (not b) (map invert rs)

eval :: Expr -> Nat
eval (Lit n)   = n
eval (Add a b) = add (eval a) (eval b)
eval (Twice a) = let n = eval a in add n n

compile :: Expr -> [Op] -> [Op]
compile (Lit n)   k = Push n : k
compile (Add a b) k = compile a (compile b (Plus : k))
compile (Twice a) k = compile a (Dup : Plus : k)

run :: [Op] -> [Nat] -> [Nat]
run []        stack = stack
run (op : ops) stack = case (op, stack) of
  (Push n, _)         -> run ops (n : stack)
  (Plus, b : a : rest) -> run ops (add a b : rest)
  (Dup, a : rest)     -> run ops (a : a : rest)
  _                   -> stack

provedAddCommutes m n = add m n -=- add n m

provedReverseTwice :: (Eq a, Show a) => [a] -> Prop
provedReverseTwice xs = reverse (reverse xs) -=- xs

provedReverseAppend :: [Int] -> [Int] -> Prop
provedReverseAppend xs ys = reverse (xs ++ ys) -=- reverse ys ++ reverse xs

provedMapReverse :: (Int -> Nat) -> [Int] -> Prop
provedMapReverse f xs = map f (reverse xs) -=- reverse (map f xs)

provedFoldAppend :: (Nat -> Int -> Int) -> Int -> [Nat] -> [Nat] -> Prop
provedFoldAppend f z xs ys = foldr f z (xs ++ ys) -=- foldr f (foldr f z ys) xs

provedFilterTwice :: (Char -> Bool) -> String -> Prop
provedFilterTwice p s = filter p (filter p s) -=- filter p s

provedSizeReverse :: [Bool] -> Prop
provedSizeReverse xs = size (reverse xs) -=- size xs

provedLengthMap :: [Int] -> Prop
provedLengthMap xs = length (map negate xs) -=- length xs

provedLengthReverse :: [Int] -> Prop
provedLengthReverse xs = length (reverse xs) -=- length xs

provedSortSorts :: [Nat] -> Prop
provedSortSorts xs = always (sorted (sort xs))

provedSortSortsAny :: [Ordering] -> Prop
provedSortSortsAny xs = sort xs `is` sorted

provedSortKeeps :: Int -> [Int] -> Prop
provedSortKeeps x xs = elem x (sort xs) -=- elem x xs

provedMirror :: Tree Int -> Prop
provedMirror t = flatten (mirror t) -=- reverse (flatten t)

provedQuickly :: Tree Nat -> Prop
provedQuickly t = quickly t -=- flatten t

provedInvert r = invert (invert r) -=- r
provedCompile e = run (compile e []) [] -=- [eval e]

provedPrefix :: [Int] -> [Int] -> Prop
provedPrefix xs ys = always (xs `isPrefixOf` (xs ++ ys))

provedGuarded :: [Int] -> Prop
provedGuarded xs = not (null xs) ==> head xs : tail xs -=- xs

provedLast :: [Int] -> Int -> Prop
provedLast xs x = final (xs ++ [x]) -=- x
  where final [y] = y
        final (_ : y : ys) = final (y : ys)

provedPartition :: (Int -> Bool) -> [Int] -> Prop
provedPartition p xs = fst (partition p xs) -=- filter p xs

provedZip :: [(Int, Bool)] -> Prop
provedZip ps = uncurry zip (unzip ps) -=- ps

provedTakeDrop :: Int -> [Bool] -> Prop
provedTakeDrop n xs = take n xs ++ drop n xs -=- xs

provedPlusCommutes :: Int -> Int -> Prop
provedPlusCommutes x y = x + y -=- y + x

provedConcat :: [[Int]] -> [[Int]] -> Prop
provedConcat a b = concat (a ++ b) <~> concat a ++ concat b

provedMaybes :: [Int] -> Prop
provedMaybes xs = catMaybes (map Just xs) -=- xs

provedAll :: (Nat -> Bool) -> [Nat] -> Prop
provedAll p xs = all p xs -=- not (any (not . p) xs)

provedComprehension :: [Int] -> Prop
provedComprehension xs = [x | x <- xs] -=- xs

provedLookup :: Int -> Bool -> [(Int, Bool)] -> Prop
provedLookup k v t = lookup k ((k, v) : t) -=- Just v

provedMax :: Nat -> Nat -> Prop
provedMax a b = always (a <= max a b)

-- No test finds a counterexample to these, and each is false, or has no value, for a large argument.

big :: Nat
big = iterate S Z !! 200

belowBig, stopsAtBig, loopsAtBig :: Nat -> Bool
belowBig n = n < big
stopsAtBig n | n /= big = True
loopsAtBig n = if n == big then loopsAtBig n else True

testedFalse n = belowBig n -=- True
testedPartial n = stopsAtBig n -=- stopsAtBig n
testedEndless n = loopsAtBig n -=- loopsAtBig n
testedChoice n = (n ? n) <~> add n Z

-- Tables stand only for the constant ones among such functions.
testedFunctional :: ((Bool -> Bool) -> Bool) -> Prop
testedFunctional f = f id -=- f not
