-- Where Curry's standard library differs from Haskell's, as in `union`, `transpose` and `sortBy`, this is Curry's.
module Data.List
  ( find, findIndex, findIndices, elemIndex, elemIndices, last, init, inits, tails, replace
  , nub, nubBy, delete, deleteBy, (\\), union, unionBy, intersect, intersectBy
  , intersperse, intercalate, transpose, diagonal, permutations, partition, group, groupBy, split, splitOn
  , isPrefixOf, isSuffixOf, isInfixOf, sort, sortBy, insertBy
  , sum, product, maximum, minimum, maximumBy, minimumBy
  , scanl, scanl1, scanr, scanr1, mapAccumL, mapAccumR, cycle, unfoldr
  ) where

infix 5 \\

-- Searching

find :: (a -> Bool) -> [a] -> Maybe a
find _      []            = Nothing
find wanted (item : rest) = if wanted item then Just item else find wanted rest

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices wanted = from 0
  where from _     []            = []
        from index (item : rest) | wanted item = index : from (index + 1) rest
                                 | otherwise   = from (index + 1) rest

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex wanted list = find (const True) (findIndices wanted list)

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices sought = findIndices ((==) sought)

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex sought = findIndex ((==) sought)

-- Parts

last :: [a] -> a
last (item : rest) = if null rest then item else last rest

init, cycle :: [a] -> [a]
init (item : rest) = if null rest then [] else item : init rest
cycle list@(_ : _) = list ++ cycle list

inits, tails :: [a] -> [[a]]
inits list = case list of
  []          -> [[]]
  item : rest -> [] : map (item :) (inits rest)
tails list = case list of
  []       -> [[]]
  _ : rest -> list : tails rest

replace :: a -> Int -> [a] -> [a]
replace _   _     []            = []
replace new index (item : rest) = if index == 0 then new : rest else item : replace new (index - 1) rest

isPrefixOf, isSuffixOf, isInfixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf []            _    = True
isPrefixOf (item : rest) list = not (null list) && item == head list && isPrefixOf rest (tail list)
isSuffixOf part list = reverse part `isPrefixOf` reverse list
isInfixOf part list  = any (isPrefixOf part) (tails list)

-- It does not look at the pieces, so that the item can be used before the rest is split.
intoFirst :: a -> [[a]] -> [[a]]
intoFirst item pieces = (item : head pieces) : tail pieces

split :: (a -> Bool) -> [a] -> [[a]]
split _    []            = [[]]
split ends (item : rest) = if ends item then [] : split ends rest else intoFirst item (split ends rest)

splitOn :: Eq a => [a] -> [a] -> [[a]]
splitOn separator list
  | null separator              = error "splitOn called with an empty pattern"
  | null (tail separator)       = split ((==) (head separator)) list
  | null list                   = [[]]
  | separator `isPrefixOf` list = [] : splitOn separator (drop (length separator) list)
  | otherwise                   = intoFirst (head list) (splitOn separator (tail list))

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _      []            = ([], [])
partition wanted (item : rest) = case partition wanted rest of
  (yes, no) -> if wanted item then (item : yes, no) else (yes, item : no)

group :: Eq a => [a] -> [[a]]
group = groupBy (==)

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _    []            = []
groupBy same (item : rest) = let parts = span (same item) rest in (item : fst parts) : groupBy same (snd parts)

-- Lists as sets

nub :: Eq a => [a] -> [a]
nub list = nubBy (==) list

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy _    []            = []
nubBy same (item : rest) = item : nubBy same [other | other <- rest, not (same item other)]

delete :: Eq a => a -> [a] -> [a]
delete = deleteBy (==)

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _    _        []            = []
deleteBy same unwanted (item : rest) | same unwanted item = rest
                                     | otherwise          = item : deleteBy same unwanted rest

without :: (a -> a -> Bool) -> [a] -> [a] -> [a]
without same = foldl (\list unwanted -> deleteBy same unwanted list)

(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
list \\ unwanted       = without (\left right -> left == right) list unwanted
union lefts rights     = filter (\item -> not (elem item rights)) lefts ++ rights
intersect lefts rights = filter (\item -> elem item rights) lefts

unionBy, intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy same lefts rights = lefts ++ without same (nubBy same rights) lefts
intersectBy same lefts rights | null lefts || null rights = []
                              | otherwise                 = filter (\item -> any (same item) rights) lefts

-- Rearranging

intersperse :: a -> [a] -> [a]
intersperse _         []            = []
intersperse separator (item : rest) = if null rest then [item] else item : separator : intersperse separator rest

intercalate :: [a] -> [[a]] -> [a]
intercalate separator = concat . intersperse separator

transpose :: [[a]] -> [[a]]
transpose []           = []
transpose (row : rows) | null row  = transpose rows
                       | otherwise = map head (row : rows) : transpose (map tail (row : rows))

diagonal :: [[a]] -> [a]
diagonal rows = concat (diagonals rows)
  where diagonals []           = []
        diagonals (row : rest) | null row  = diagonals rest
                               | otherwise = [head row] : overlay (tail row) (diagonals rest)
        overlay []            later = later
        overlay (item : rest) later | null later = [item] : overlay rest []
                                    | otherwise  = (item : head later) : overlay rest (tail later)

-- Each item in turn moves in front of some of those before it, while those after it stay.
permutations :: [a] -> [[a]]
permutations list = list : moving [] list
  where moving _      []            = []
        moving passed (item : rest) = concatMap (ahead item rest) (permutations passed) ++ moving (item : passed) rest
        ahead _    _    []             = []
        ahead item rest (first : more) = (item : first : more ++ rest) : map (first :) (ahead item rest more)

sort :: Ord a => [a] -> [a]
sort = sortBy (<=)

sortBy :: (a -> a -> Bool) -> [a] -> [a]
sortBy inOrder list = combine (map (: []) list)
  where combine []           = []
        combine (run : runs) = if null runs then run else combine (pairs (run : runs))
        pairs runs = case runs of
          first : second : rest -> merge first second : pairs rest
          _                     -> runs
        merge lefts rights | null lefts                         = rights
                           | null rights                        = lefts
                           | inOrder (head lefts) (head rights) = head lefts : merge (tail lefts) rights
                           | otherwise                          = head rights : merge lefts (tail rights)

insertBy :: (a -> a -> Bool) -> a -> [a] -> [a]
insertBy _       new []                 = [new]
insertBy inOrder new list@(item : rest) | inOrder new item = new : list
                                        | otherwise        = item : insertBy inOrder new rest

-- Folding and unfolding

sum, product :: Num a => [a] -> a
sum numbers     = foldl (+) 0 numbers
product numbers = foldl (*) 1 numbers

maximum, minimum :: Ord a => [a] -> a
maximum list = foldl1 max list
minimum list = foldl1 min list

maximumBy, minimumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order = foldl1 (\best item -> if order best item == GT then best else item)
minimumBy order = foldl1 (\best item -> if order best item == GT then item else best)

scanl :: (a -> b -> a) -> a -> [b] -> [a]
scanl step state list = state : if null list then [] else scanl step (step state (head list)) (tail list)

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _    end []            = [end]
scanr step end (item : rest) = let later = scanr step end rest in step item (head later) : later

scanl1, scanr1 :: (a -> a -> a) -> [a] -> [a]
scanl1 step list = if null list then [] else scanl step (head list) (tail list)
scanr1 _    [] = []
scanr1 step (item : rest) | null rest = [item]
                          | otherwise = let later = scanr1 step rest in step item (head later) : later

mapAccumL, mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _    state []            = (state, [])
mapAccumL step state (item : rest) = (fst later, snd now : snd later)
  where now   = step state item
        later = mapAccumL step (fst now) rest
mapAccumR _    state []            = (state, [])
mapAccumR step state (item : rest) = (fst now, snd now : snd later)
  where later = mapAccumR step state rest
        now   = step (fst later) item

unfoldr :: (s -> Maybe (a, s)) -> s -> [a]
unfoldr step state = maybe [] (\(item, next) -> item : unfoldr step next) (step state)
