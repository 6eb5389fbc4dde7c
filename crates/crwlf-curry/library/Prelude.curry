-- The Prelude that crwlf-cert uses where it is given no other.
--
-- Names, types, strictness and the order of methods are the standard ones, so that FlatCurry made with another
-- Prelude fits this one. So is how often a method is called, and with how many arguments at a time, since an
-- instance may choose. The translation gives each `external` operation a meaning, or leaves its calls undecided.
module Prelude
  ( Bool (..), Char, Either (..), Float, Int, IO, IOError (..), Maybe (..), Ordering (..)
  , DET, FilePath, ReadS, ShowS, String, Success
  , Alternative (..), Applicative (..), Bounded (..), Data (..), Enum (..), Eq (..), Floating (..), Fractional (..)
  , Functor (..), Integral (..), Monad (..), MonadFail (..), Monoid (..), Num (..), Ord (..), Read (..), Real (..)
  , RealFrac (..), Show (..)
  , (?), anyOf, unknown, failed, error, success, solve, cond, apply, (&), (&>), (=:=), (=:<=), (=:<<=), constrEq, (/==)
  , ($), ($!), ($!!), ($#), ($##), seq, ensureNotFree, ensureSpine, normalForm, groundNormalForm, PEVAL
  , (.), id, const, asTypeOf, flip, curry, uncurry, until, fst, snd, maybe, either
  , (&&), (||), not, otherwise, ifThenElse
  , (++), (!!), head, tail, null, length, map, filter, foldl, foldl1, foldr, foldr1, concat, concatMap, reverse
  , iterate, repeat, replicate, take, drop, splitAt, takeWhile, dropWhile, span, break
  , and, or, any, all, elem, notElem, lookup, zip, zip3, zipWith, zipWith3, unzip, unzip3
  , (^), even, odd, fromIntegral, realToFrac
  , ord, chr, isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit, isSpace
  , lines, unlines, words, unwords, eqString
  , shows, showChar, showString, showParen, showTuple, reads, readParen, read, lex
  , (<$>), (=<<), ap, liftM2, sequence, sequence_, mapM, mapM_
  , getChar, getLine, putChar, putStr, putStrLn, print, readFile, writeFile, appendFile
  , userError, ioError, catch, doSolve
  ) where

infixr 9 .
infixl 9 !!
infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 5 ++
infix  4 ==, /=, <, >, <=, >=, ===, /==, =:=, =:<=, =:<<=, `elem`, `notElem`
infixl 4 <$, <$>, <*>, <*, *>
infixl 3 <|>
infixr 3 &&
infixr 2 ||
infixl 1 >>, >>=
infixr 1 =<<
infixr 0 ?, $, $!, $!!, $#, $##, `seq`, &, &>

-- Types

external data Char
external data Float
external data Int
external data IO _

data Bool = False | True deriving (Eq, Ord, Show, Read, Bounded, Enum)
data Ordering = LT | EQ | GT deriving (Eq, Ord, Show, Read, Bounded, Enum)
data Maybe a = Nothing | Just a deriving (Eq, Ord, Show, Read)
data Either a b = Left a | Right b deriving (Eq, Ord, Show, Read)
data IOError = IOError String | UserError String | FailError String | NondetError String deriving Eq

type DET a = a
type FilePath = String
type ReadS a = String -> [(a, String)]
type ShowS = String -> String
type String = [Char]
type Success = Bool

-- Choice, failure and constraints

(?) :: a -> a -> a
(?) external

anyOf :: [a] -> a
anyOf choices = foldr1 (?) choices

unknown :: Data a => a
unknown = value where value free

failed :: a
failed external

error :: String -> a
error external

success :: Bool
success = True

solve :: Bool -> Bool
solve holds = cond holds True

cond, (&>) :: Bool -> a -> a
cond external
(&>) external

(&) :: Bool -> Bool -> Bool
(&) external

-- The front end would drop the context of an external operation.
(=:=), (=:<=), (=:<<=) :: Data a => a -> a -> Bool
left =:= right      = constrEq left right
pattern =:<= value  = nonstrictEq pattern value
pattern =:<<= value = nonstrictEq pattern value

constrEq, nonstrictEq :: a -> a -> Bool
constrEq external
nonstrictEq external

-- Functions and the order of evaluation

apply, ($), ($!), ($!!), ($#), ($##) :: (a -> b) -> a -> b
apply external
($) external
($!) external
($!!) external
($#) external
($##) external

seq :: a -> b -> b
seq external

id, ensureNotFree, normalForm, groundNormalForm, PEVAL :: a -> a
id value = value
ensureNotFree external
normalForm value = id $!! value
groundNormalForm value = id $## value
PEVAL value = value

ensureSpine :: [a] -> [a]
ensureSpine list = map id list

(.) :: (b -> c) -> (a -> b) -> a -> c
(.) outer inner value = outer (inner value)

const :: a -> b -> a
const kept _ = kept

asTypeOf :: a -> a -> a
asTypeOf kept _ = kept

flip :: (a -> b -> c) -> b -> a -> c
flip f second first = f first second

curry :: ((a, b) -> c) -> a -> b -> c
curry f first second = f (first, second)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (first, second) = f first second

until :: (a -> Bool) -> (a -> a) -> a -> a
until done step state | done state = state
                      | otherwise  = until done step (step state)

fst :: (a, b) -> a
fst (first, _) = first

snd :: (a, b) -> b
snd (_, second) = second

maybe :: b -> (a -> b) -> Maybe a -> b
maybe absent present option = case option of
  Nothing    -> absent
  Just value -> present value

either :: (a -> c) -> (b -> c) -> Either a b -> c
either onLeft onRight choice = case choice of
  Left value  -> onLeft value
  Right value -> onRight value

-- Truth values

(&&), (||) :: Bool -> Bool -> Bool
(&&) external
first || second = if first then True else second

not :: Bool -> Bool
not holds = if holds then False else True

otherwise :: Bool
otherwise external

ifThenElse :: Bool -> a -> a -> a
ifThenElse holds yes no = if holds then yes else no

-- Lists

(++) :: [a] -> [a] -> [a]
[]            ++ back = back
(item : rest) ++ back = item : (rest ++ back)

(!!) :: [a] -> Int -> a
(item : rest) !! index = case compare index 0 of
  EQ -> item
  GT -> rest !! (index - 1)

head :: [a] -> a
head (item : _) = item

tail, reverse :: [a] -> [a]
tail (_ : rest) = rest
reverse list = onto list []
  where onto []            done = done
        onto (item : rest) done = onto rest (item : done)

null :: [a] -> Bool
null list = case list of
  []    -> True
  _ : _ -> False

length :: [a] -> Int
length []         = 0
length (_ : rest) = length rest + 1

map :: (a -> b) -> [a] -> [b]
map _ []            = []
map f (item : rest) = f item : map f rest

filter, takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter wanted (item : rest) | wanted item = item : filter wanted rest
                            | otherwise   = filter wanted rest
takeWhile _ [] = []
takeWhile wanted (item : rest) | wanted item = item : takeWhile wanted rest
                               | otherwise   = []
dropWhile _ [] = []
dropWhile skipped list@(item : rest) | skipped item = dropWhile skipped rest
                                     | otherwise    = list

span, break :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span wanted list@(item : rest) | wanted item = inFront item (span wanted rest)
                               | otherwise   = ([], list)
break stop = span (\item -> not (stop item))

-- It does not look at the pair, so that the item can be used before the rest is split.
inFront :: a -> ([a], b) -> ([a], b)
inFront item parts = (item : fst parts, snd parts)

foldl :: (a -> b -> a) -> a -> [b] -> a
foldl _    state []            = state
foldl step state (item : rest) = foldl step (step state item) rest

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _    end []            = end
foldr step end (item : rest) = step item (foldr step end rest)

foldl1, foldr1 :: (a -> a -> a) -> [a] -> a
foldl1 step (item : rest) = foldl step item rest
foldr1 step (item : rest) = case rest of
  []    -> item
  _ : _ -> step item (foldr1 step rest)

concat :: [[a]] -> [a]
concat []            = []
concat (list : rest) = list ++ concat rest

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap f list = concat (map f list)

iterate :: (a -> a) -> a -> [a]
iterate step state = state : iterate step (step state)

repeat :: a -> [a]
repeat item = item : repeat item

replicate :: Int -> a -> [a]
replicate count item | count > 0 = item : replicate (count - 1) item
                     | otherwise = []

take, drop :: Int -> [a] -> [a]
take count list | count > 0 = case list of
                                []          -> []
                                item : rest -> item : take (count - 1) rest
                | otherwise = []
drop count list | count > 0 = case list of
                                []       -> []
                                _ : rest -> drop (count - 1) rest
                | otherwise = list

splitAt :: Int -> [a] -> ([a], [a])
splitAt count list | count > 0 = case list of
                                   []          -> ([], [])
                                   item : rest -> inFront item (splitAt (count - 1) rest)
                   | otherwise = ([], list)

and, or :: [Bool] -> Bool
and []             = True
and (holds : rest) = if holds then and rest else False
or []             = False
or (holds : rest) = if holds then True else or rest

any, all :: (a -> Bool) -> [a] -> Bool
any _    []            = False
any test (item : rest) = if test item then True else any test rest
all _    []            = True
all test (item : rest) = if test item then all test rest else False

elem, notElem :: Eq a => a -> [a] -> Bool
elem sought    = any ((==) sought)
notElem sought = all ((/=) sought)

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _      []                    = Nothing
lookup sought ((key, value) : rest) = if sought == key then Just value else lookup sought rest

zip :: [a] -> [b] -> [(a, b)]
zip lefts rights = zipWith (\left right -> (left, right)) lefts rights

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 as bs cs = zipWith3 (\a b c -> (a, b, c)) as bs cs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f lefts rights = case lefts of
  []     -> []
  a : as -> case rights of
    []     -> []
    b : bs -> f a b : zipWith f as bs

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f as bs cs = zipWith apply (zipWith f as bs) cs

unzip :: [(a, b)] -> ([a], [b])
unzip []              = ([], [])
unzip ((a, b) : rest) = (a : fst parts, b : snd parts) where parts = unzip rest

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 []                 = ([], [], [])
unzip3 ((a, b, c) : rest) = let (as, bs, cs) = unzip3 rest in (a : as, b : bs, c : cs)

-- Data

class Data a where
  (===)  :: a -> a -> Bool
  aValue :: a

(/==) :: Data a => a -> a -> Bool
left /== right = not (left === right)

instance Data Char where
  (===)  = eqChar
  aValue = unknown

instance Data Int where
  (===)  = eqInt
  aValue = unknown

instance Data Float where
  (===)  = eqFloat
  aValue = unknown

instance Data a => Data [a] where
  (===)  = pairwise (===)
  aValue = unknown

instance Data () where
  () === () = True
  aValue    = ()

instance (Data a, Data b) => Data (a, b) where
  (a, b) === (p, q) = a === p && b === q
  aValue            = unknown

instance (Data a, Data b, Data c) => Data (a, b, c) where
  (a, b, c) === (p, q, r) = (a, (b, c)) === (p, (q, r))
  aValue                  = unknown

instance (Data a, Data b, Data c, Data d) => Data (a, b, c, d) where
  (a, b, c, d) === (p, q, r, s) = (a, (b, c, d)) === (p, (q, r, s))
  aValue                        = unknown

instance (Data a, Data b, Data c, Data d, Data e) => Data (a, b, c, d, e) where
  (a, b, c, d, e) === (p, q, r, s, t) = (a, (b, c, d, e)) === (p, (q, r, s, t))
  aValue                              = unknown

instance (Data a, Data b, Data c, Data d, Data e, Data f) => Data (a, b, c, d, e, f) where
  (a, b, c, d, e, f) === (p, q, r, s, t, u) = (a, (b, c, d, e, f)) === (p, (q, r, s, t, u))
  aValue                                    = unknown

instance (Data a, Data b, Data c, Data d, Data e, Data f, Data g) => Data (a, b, c, d, e, f, g) where
  (a, b, c, d, e, f, g) === (p, q, r, s, t, u, v) = (a, (b, c, d, e, f, g)) === (p, (q, r, s, t, u, v))
  aValue                                          = unknown

pairwise :: (a -> a -> Bool) -> [a] -> [a] -> Bool
pairwise _    []       rights = null rights
pairwise same (a : as) rights = case rights of
  []     -> False
  b : bs -> if same a b then pairwise same as bs else False

-- Equality and order

class Eq a where
  (==), (/=) :: a -> a -> Bool
  left == right = not (left /= right)
  left /= right = not (left == right)

class Eq a => Ord a where
  compare              :: a -> a -> Ordering
  (<), (>), (<=), (>=) :: a -> a -> Bool
  min, max             :: a -> a -> a
  compare left right = if left == right then EQ else if left <= right then LT else GT
  left <  right = if left <= right then left /= right else False
  left >  right = not (left <= right)
  left <= right = if compare left right == EQ then True else compare left right == LT
  left >= right = right <= left
  min left right = if left <= right then left else right
  max left right = if left >= right then left else right

eqChar, ltEqChar :: Char -> Char -> Bool
eqChar external
ltEqChar external

eqInt, ltEqInt :: Int -> Int -> Bool
eqInt external
ltEqInt external

eqFloat, ltEqFloat :: Float -> Float -> Bool
eqFloat external
ltEqFloat external

eqString :: String -> String -> Bool
eqString = pairwise eqChar

instance Eq Char where (==) = eqChar
instance Eq Int where (==) = eqInt
instance Eq Float where (==) = eqFloat
instance Eq a => Eq [a] where (==) = pairwise (==)
instance Eq () where () == () = True

instance (Eq a, Eq b) => Eq (a, b) where
  (a, b) == (p, q) = a == p && b == q

instance (Eq a, Eq b, Eq c) => Eq (a, b, c) where
  (a, b, c) == (p, q, r) = (a, (b, c)) == (p, (q, r))

instance (Eq a, Eq b, Eq c, Eq d) => Eq (a, b, c, d) where
  (a, b, c, d) == (p, q, r, s) = (a, (b, c, d)) == (p, (q, r, s))

instance (Eq a, Eq b, Eq c, Eq d, Eq e) => Eq (a, b, c, d, e) where
  (a, b, c, d, e) == (p, q, r, s, t) = (a, (b, c, d, e)) == (p, (q, r, s, t))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f) => Eq (a, b, c, d, e, f) where
  (a, b, c, d, e, f) == (p, q, r, s, t, u) = (a, (b, c, d, e, f)) == (p, (q, r, s, t, u))

instance Ord Char where (<=) = ltEqChar
instance Ord Int where (<=) = ltEqInt
instance Ord Float where (<=) = ltEqFloat
instance Ord () where () <= () = True

instance Ord a => Ord [a] where
  []       <= rights = rights `seq` True
  (a : as) <= rights = case rights of
    []     -> False
    b : bs -> if a == b then as <= bs else a < b

instance (Ord a, Ord b) => Ord (a, b) where
  (a, b) <= (p, q) = if a < p then True else a == p && b <= q

instance (Ord a, Ord b, Ord c) => Ord (a, b, c) where
  (a, b, c) <= (p, q, r) = a < p || a == p && b < q || (a, b) == (p, q) && c <= r

instance (Ord a, Ord b, Ord c, Ord d) => Ord (a, b, c, d) where
  (a, b, c, d) <= (p, q, r, s) = below (a, b, c) (p, q, r) || (a, b, c) == (p, q, r) && d <= s

instance (Ord a, Ord b, Ord c, Ord d, Ord e) => Ord (a, b, c, d, e) where
  (a, b, c, d, e) <= (p, q, r, s, t) =
    below (a, b, c) (p, q, r) || (a, b, c) == (p, q, r) && d < s || (a, b, c, d) == (p, q, r, s) && e <= t

below :: (Ord a, Ord b, Ord c) => (a, b, c) -> (a, b, c) -> Bool
below (a, b, c) (p, q, r) = a < p || a == p && b < q || (a, b) == (p, q) && c < r

-- Bounds and enumerations

class Bounded a where
  minBound, maxBound :: a

instance Bounded Char where
  minBound = '\0'
  maxBound = '\1114111'

instance Bounded () where
  minBound = ()
  maxBound = ()

instance (Bounded a, Bounded b) => Bounded (a, b) where
  minBound = (minBound, minBound)
  maxBound = (maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c) => Bounded (a, b, c) where
  minBound = (minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c, Bounded d) => Bounded (a, b, c, d) where
  minBound = (minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e) => Bounded (a, b, c, d, e) where
  minBound = (minBound, minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound, maxBound)

class Enum a where
  succ, pred     :: a -> a
  toEnum         :: Int -> a
  fromEnum       :: a -> Int
  enumFrom       :: a -> [a]
  enumFromThen   :: a -> a -> [a]
  enumFromTo     :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ value                     = toEnum (fromEnum value + 1)
  pred value                     = toEnum (fromEnum value - 1)
  enumFrom first                 = map toEnum (enumFrom (fromEnum first))
  enumFromThen first next        = map toEnum (enumFromThen (fromEnum first) (fromEnum next))
  enumFromTo first end           = map toEnum (enumFromTo (fromEnum first) (fromEnum end))
  enumFromThenTo first next end  = map toEnum (enumFromThenTo (fromEnum first) (fromEnum next) (fromEnum end))

instance Enum Int where
  toEnum number           = number
  fromEnum number         = number
  enumFrom first          = first : enumFrom (first + 1)
  enumFromThen first next = iterate (plusInt (next - first)) first
  enumFromTo first end    = if first <= end then first : enumFromTo (first + 1) end else []
  enumFromThenTo first next end = takeWhile (if first <= next then (<= end) else (>= end)) (enumFromThen first next)

instance Enum Char where
  succ c                  = cond (c /= maxBound) (chr (ord c + 1))
  pred c                  = cond (c /= minBound) (chr (ord c - 1))
  toEnum                  = chr
  fromEnum                = ord
  enumFrom first          = enumFromTo first maxBound
  enumFromThen first next = enumFromThenTo first next (if first <= next then maxBound else minBound)

instance Enum () where
  succ _                  = failed
  pred _                  = failed
  toEnum 0                = ()
  fromEnum ()             = 0
  enumFrom ()             = [()]
  enumFromThen () ()      = repeat ()
  enumFromThenTo () () () = repeat ()

-- Numbers

class Num a where
  (+), (-), (*)       :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInt             :: Int -> a
  left - right  = left + negate right
  negate number = fromInt 0 - number

class (Num a, Ord a) => Real a where
  toFloat :: a -> Float

class (Real a, Enum a) => Integral a where
  div, mod, quot, rem :: a -> a -> a
  divMod, quotRem     :: a -> a -> (a, a)
  toInt               :: a -> Int
  div  top bottom = fst (divMod top bottom)
  mod  top bottom = snd (divMod top bottom)
  quot top bottom = fst (quotRem top bottom)
  rem  top bottom = snd (quotRem top bottom)

plusInt, minusInt, timesInt, divInt, modInt, quotInt, remInt :: Int -> Int -> Int
plusInt external
minusInt external
timesInt external
divInt external
modInt external
quotInt external
remInt external

instance Num Int where
  (+)            = plusInt
  (-)            = minusInt
  (*)            = timesInt
  abs number     = if number < 0 then negate number else number
  signum number  = fromEnum (compare number 0) - 1
  fromInt number = number

instance Real Int where
  toFloat = intToFloat

instance Integral Int where
  divMod  top bottom = (divInt top bottom, modInt top bottom)
  quotRem top bottom = (quotInt top bottom, remInt top bottom)
  toInt number       = number

even, odd :: Integral a => a -> Bool
even number = rem number 2 == 0
odd number  = not (even number)

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral number = fromInt (toInt number)

(^) :: (Num a, Integral b) => a -> b -> a
base ^ count | count < 0  = error "Negative exponent"
             | count == 0 = 1
             | otherwise  = powers base count id
  where -- `finish` multiplies by the squares for the lower digits of the exponent.
        powers square digits finish
          | even digits = powers (square * square) (quot digits 2) finish
          | digits == 1 = finish square
          | otherwise   = let lower = finish square in powers (square * square) (quot digits 2) (\top -> top * lower)

-- Floating-point numbers have their types, so that programs compile, and nothing more.

class Num a => Fractional a where
  (/)       :: a -> a -> a
  recip     :: a -> a
  fromFloat :: Float -> a
  top / bottom = top * recip bottom
  recip number = fromFloat 1.0 / number

class (Real a, Fractional a) => RealFrac a where
  properFraction                  :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate number = fst (properFraction number)
  round _         = floatArithmetic
  ceiling number  = let (whole, part) = properFraction number in if part > 0 then whole + 1 else whole
  floor number    = let (whole, part) = properFraction number in if part < 0 then whole - 1 else whole

class Fractional a => Floating a where
  pi                                                                :: a
  exp, log, sqrt                                                    :: a -> a
  (**), logBase                                                     :: a -> a -> a
  sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  sqrt number         = number ** fromFloat 0.5
  base ** power       = exp (log base * power)
  logBase base number = log number / log base
  tan angle           = sin angle / cos angle
  tanh number         = sinh number / cosh number

floatArithmetic :: a
floatArithmetic external

intToFloat :: Int -> Float
intToFloat external

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac number = fromFloat (toFloat number)

instance Num Float where
  { _ + _ = floatArithmetic; _ - _ = floatArithmetic; _ * _ = floatArithmetic; negate _ = floatArithmetic
  ; abs _ = floatArithmetic; signum _ = floatArithmetic; fromInt = intToFloat }

instance Real Float where toFloat number = number
instance Fractional Float where { _ / _ = floatArithmetic; fromFloat number = number }
instance RealFrac Float where properFraction _ = floatArithmetic

instance Floating Float where
  { pi = floatArithmetic; exp _ = pi; log _ = pi; sin _ = pi; cos _ = pi; asin _ = pi; acos _ = pi; atan _ = pi
  ; sinh _ = pi; cosh _ = pi; asinh _ = pi; acosh _ = pi; atanh _ = pi }

-- Characters and text

ord :: Char -> Int
ord external

chr :: Int -> Char
chr code = prim_chr (max 0 (min code 1114111))

prim_chr :: Int -> Char
prim_chr external

within :: Char -> Char -> Char -> Bool
within low high c = low <= c && c <= high

isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit, isSpace :: Char -> Bool
isUpper      = within 'A' 'Z'
isLower      = within 'a' 'z'
isAlpha c    = isUpper c || isLower c
isDigit      = within '0' '9'
isAlphaNum c = isAlpha c || isDigit c
isBinDigit   = within '0' '1'
isOctDigit   = within '0' '7'
isHexDigit c = isDigit c || within 'A' 'F' c || within 'a' 'f' c
isSpace c    = within '\t' '\r' c || elem c " \160\5760\6158\8192\8239\8287\12288"

lines, words :: String -> [String]
lines []           = []
lines text@(_ : _) = let (line, rest) = break (== '\n') text in line : lines (drop 1 rest)
words text = case dropWhile isSpace text of
  []    -> []
  start -> let (word, rest) = break isSpace start in word : words rest

unlines, unwords :: [String] -> String
unlines []            = []
unlines (line : rest) = line ++ '\n' : unlines rest
unwords []            = []
unwords (word : rest) = if null rest then word else word ++ ' ' : unwords rest

-- Showing

class Show a where
  show      :: a -> String
  showsPrec :: Int -> a -> ShowS
  showList  :: [a] -> ShowS
  show value             = showsPrec 0 value ""
  showsPrec _ value rest = show value ++ rest
  showList items rest    = case items of
    []             -> '[' : ']' : rest
    first : others -> '[' : shows first (foldr (\item later -> ',' : shows item later) (']' : rest) others)

shows :: Show a => a -> ShowS
shows = showsPrec 0

showChar :: Char -> ShowS
showChar c rest = c : rest

showString :: String -> ShowS
showString text rest = text ++ rest

showParen :: Bool -> ShowS -> ShowS
showParen needed inner = if needed then showTuple [inner] else inner

showTuple :: [ShowS] -> ShowS
showTuple parts rest = '(' : commas parts
  where commas (part : others) = if null others then part (')' : rest) else part (',' : commas others)

showCharLiteral :: Char -> String
showCharLiteral external

showStringLiteral :: String -> String
showStringLiteral external

showIntLiteral :: Int -> String
showIntLiteral external

instance Show Char where
  showsPrec _ c = showString (showCharLiteral c)
  showList text = text `seq` showString (showStringLiteral text)

instance Show Int where
  showsPrec context number = showParen (number < 0 && context > 6) (showString (showIntLiteral number))

instance Show Float where showsPrec _ _ = floatArithmetic
instance Show a => Show [a] where showsPrec _ items = showList items
instance Show () where showsPrec _ () = showString "()"

instance (Show a, Show b) => Show (a, b) where
  showsPrec _ (a, b) = showTuple [shows a, shows b]

instance (Show a, Show b, Show c) => Show (a, b, c) where
  showsPrec _ (a, b, c) = showTuple [shows a, shows b, shows c]

instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d) where
  showsPrec _ (a, b, c, d) = showTuple [shows a, shows b, shows c, shows d]

instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e) where
  showsPrec _ (a, b, c, d, e) = showTuple [shows a, shows b, shows c, shows d, shows e]

instance (Show a, Show b, Show c, Show d, Show e, Show f) => Show (a, b, c, d, e, f) where
  showsPrec _ (a, b, c, d, e, f) = showTuple [shows a, shows b, shows c, shows d, shows e, shows f]

instance Show IOError where
  show problem = case problem of
    IOError text     -> "i/o error: " ++ text
    UserError text   -> "user error: " ++ text
    FailError text   -> "fail error: " ++ text
    NondetError text -> "nondet error: " ++ text

-- Reading

class Read a where
  readsPrec :: Int -> ReadS a
  readList  :: ReadS [a]
  readList = bracketed

reads :: Read a => ReadS a
reads = readsPrec 0

read :: Read a => String -> a
read text = case (reads `closedBy` "") text of
  [(value, _)] -> value

readParen :: Bool -> ReadS a -> ReadS a
readParen needed inner = if needed then enclosed else \text -> inner text ++ enclosed text
  where enclosed text = (token "(" `before` readParen False inner `closedBy` ")") text

-- The texts that are left after a token.
token :: String -> String -> [String]
token wanted text = map snd (filter (eqString wanted . fst) (lex text))

before :: (String -> [String]) -> ReadS a -> ReadS a
before skip inner text = concatMap inner (skip text)

closedBy :: ReadS a -> String -> ReadS a
closedBy inner close = inner `andThen` \value text -> map (\rest -> (value, rest)) (token close text)

andThen :: ReadS a -> (a -> ReadS b) -> ReadS b
andThen first next text = concatMap (uncurry next) (first text)

yielding :: (a -> b) -> ReadS a -> ReadS b
yielding f inner = inner `andThen` \value rest -> [(f value, rest)]

nothing :: a -> ReadS a
nothing value rest = [(value, rest)]

bracketed :: Read a => ReadS [a]
bracketed = readParen False (token "[" `before` items (\text -> reads text))

items :: Read a => ReadS a -> ReadS [a]
items first text =
  (nothing [] `closedBy` "]") text ++ (first `andThen` \item -> yielding (item :) (items afterComma)) text

afterComma :: Read a => ReadS a
afterComma = token "," `before` \text -> reads text

-- A further component of a tuple.
also :: Read a => ReadS (a -> b) -> ReadS b
also partial = partial `andThen` \f -> yielding f afterComma

tuple :: ReadS a -> ReadS a
tuple components = readParen False (token "(" `before` components `closedBy` ")")

-- The next token, if the function makes sense of it.
literal :: (String -> [a]) -> ReadS a
literal meaning = lex `andThen` \word rest -> map (\value -> (value, rest)) (meaning word)

instance Read Int where
  readsPrec _ = readParen False (\text -> natural text ++ (token "-" `before` yielding negate natural) text)
    where natural = literal (\word -> [decimal word | not (null word), all isDigit word])

decimal :: String -> Int
decimal digits = foldl (\number digit -> 10 * number + ord digit - ord '0') 0 digits

instance Read Char where
  readsPrec _   = readParen False (literal (\word -> [c | [c] <- unquoted '\'' word]))
  readList text = readParen False (literal (unquoted '"')) text ++ bracketed text

unquoted :: Char -> String -> [String]
unquoted quote word = [text | open : rest <- [word], open == quote, text <- (: []) $!! inside rest]
  where inside (c : rest) | null rest           = []
                          | c /= '\\'           = c : inside rest
                          | isDigit (head rest) = let (digits, more) = span isDigit rest in byCode digits : inside more
                          | otherwise           = maybe rareEscape id (lookup (head rest) escapes) : inside (tail rest)
        byCode digits = if decimal digits > ord maxBound then rareEscape else chr (decimal digits)
        escapes = zip "abtnvfr\\\"'" "\a\b\t\n\v\f\r\\\"'"

rareEscape :: a
rareEscape external

instance Read Float where readsPrec _ _ = floatArithmetic
instance Read a => Read [a] where readsPrec _ = readList
instance Read () where readsPrec _ = tuple (nothing ())

instance (Read a, Read b) => Read (a, b) where
  readsPrec _ = tuple (also (yielding (,) reads))

instance (Read a, Read b, Read c) => Read (a, b, c) where
  readsPrec _ = tuple (also (also (yielding (,,) reads)))

instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d) where
  readsPrec _ = tuple (also (also (also (yielding (,,,) reads))))

instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e) where
  readsPrec _ = tuple (also (also (also (also (yielding (,,,,) reads)))))

instance (Read a, Read b, Read c, Read d, Read e, Read f) => Read (a, b, c, d, e, f) where
  readsPrec _ = tuple (also (also (also (also (also (yielding (,,,,,) reads))))))

lex :: ReadS String
lex text = case dropWhile isSpace text of
  []       -> [("", "")]
  c : rest -> map (inFront c) (restOfToken c rest)

restOfToken :: Char -> ReadS String
restOfToken c rest
  | c == '\''           = [(inner ++ "'", after) | (inner, '\'' : after) <- oneCharacter rest, inner /= "'"]
  | c == '"'            = restOfString rest
  | elem c "()[]{},;_`" = [("", rest)]
  | isOperator c        = whole (span isOperator rest)
  | isAlpha c           = whole (span (\d -> isAlphaNum d || d == '_' || d == '\'') rest)
  | isDigit c           = ((whole . span isDigit) `joinedTo` fraction) rest
  | otherwise           = []
  where isOperator d = elem d "!#$%&*+-./:<=>?@\\^|~"

-- One way to read, which is there only once the text has been split.
whole :: (a, String) -> [(a, String)]
whole parts = parts `seq` [parts]

joinedTo :: ReadS String -> ReadS String -> ReadS String
joinedTo first second = first `andThen` \front -> yielding (front ++) second

oneOf :: String -> ReadS String
oneOf allowed text = case text of
  c : rest | elem c allowed -> [([c], rest)]
  _                         -> []

someDigits, fraction, powerOfTen, restOfString, oneCharacter, escapeCode :: ReadS String
someDigits text = [(digits, rest) | (digits, rest) <- [span isDigit text], not (null digits)]

fraction text = case text of
  '.' : d : _ | isDigit d -> (oneOf "." `joinedTo` someDigits `joinedTo` powerOfTen) text
  _                       -> powerOfTen text

powerOfTen text | null (oneOf "eE" text) = [("", text)]
                | otherwise              = (oneOf "eE" `joinedTo` signed) text
  where signed rest = (oneOf "+-" `joinedTo` someDigits) rest ++ someDigits rest

restOfString text = case text of
    '"' : rest -> [("\"", rest)]
    _          -> (piece `joinedTo` restOfString) text
  where piece start = case start of
          '\\' : '&' : rest           -> [("\\&", rest)]
          '\\' : c : gap | isSpace c  -> [("\\&", rest) | (_, rest) <- oneOf "\\" (dropWhile isSpace gap)]
          _                           -> oneCharacter start

oneCharacter []         = []
oneCharacter (c : rest) = if c == '\\' then map (\code -> code `seq` inFront c code) (escapeCode rest) else [([c], rest)]

escapeCode [] = []
escapeCode text@(c : rest)
  | elem c "abtnvfr\\\"'" = [([c], rest)]
  | c == '^'              = [([c, d], more) | d : more <- [rest], within '@' '_' d]
  | c == 'o'              = [marked (span isOctDigit rest)]
  | c == 'x'              = [marked (span isHexDigit rest)]
  | isDigit c             = [span isDigit text]
  | isUpper c             = [span (\d -> isUpper d || isDigit d) text]
  | otherwise             = []
  where marked (digits, more) = (c : digits, more)

-- Monoids

class Monoid a where
  mempty  :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mconcat = foldr mappend mempty

instance Monoid [a] where
  mempty  = []
  mappend = (++)

instance Monoid () where
  mempty      = ()
  mappend _ _ = ()
  mconcat _   = ()

instance Monoid Ordering where
  mempty               = EQ
  mappend first second = if first == EQ then second else first

instance Monoid a => Monoid (Maybe a) where
  mempty                = Nothing
  mappend first second  = maybe second (\a -> maybe first (Just . mappend a) second) first

instance Monoid b => Monoid (a -> b) where
  mempty _                   = mempty
  mappend first second value = mappend (first value) (second value)

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty                = (mempty, mempty)
  mappend (a, b) (p, q) = (mappend a p, mappend b q)

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty                      = (mempty, mempty, mempty)
  mappend (a, b, c) (p, q, r) = (mappend a p, mappend b q, mappend c r)

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty                            = (mempty, mempty, mempty, mempty)
  mappend (a, b, c, d) (p, q, r, s) = (mappend a p, mappend b q, mappend c r, mappend d s)

instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e) => Monoid (a, b, c, d, e) where
  mempty                                  = (mempty, mempty, mempty, mempty, mempty)
  mappend (a, b, c, d, e) (p, q, r, s, t) = (mappend a p, mappend b q, mappend c r, mappend d s, mappend e t)

-- Functors and monads

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  (<$) value = fmap (const value)

class Functor f => Applicative f where
  pure   :: a -> f a
  (<*>)  :: f (a -> b) -> f a -> f b
  (*>)   :: f a -> f b -> f b
  (<*)   :: f a -> f b -> f a
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  (<*>)           = liftA2 id
  first *> second = (id <$ first) <*> second
  (<*)            = liftA2 const
  liftA2 f first  = (<*>) (f <$> first)

class Applicative f => Alternative f where
  empty      :: f a
  (<|>)      :: f a -> f a -> f a
  some, many :: f a -> f [a]
  some action = oneOrMore action
  many action = oneOrMore action <|> pure []

oneOrMore :: Alternative f => f a -> f [a]
oneOrMore action = fmap (:) action <*> (oneOrMore action <|> pure [])

class Applicative m => Monad m where
  (>>=)  :: m a -> (a -> m b) -> m b
  (>>)   :: m a -> m b -> m b
  return :: a -> m a
  first >> second = first >>= const second
  return          = pure

class Monad m => MonadFail m where
  fail :: String -> m a

(<$>) :: Functor f => (a -> b) -> f a -> f b
(<$>) = fmap

(=<<) :: Monad m => (a -> m b) -> m a -> m b
next =<< action = action >>= next

ap :: Monad m => m (a -> b) -> m a -> m b
ap = liftM2 apply

liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f first second = first >>= \a -> second >>= \b -> return (f a b)

sequence :: Monad m => [m a] -> m [a]
sequence actions = case actions of
  []            -> return []
  action : rest -> action >>= \first -> sequence rest >>= \later -> return (first : later)

sequence_ :: Monad m => [m a] -> m ()
sequence_ = foldr (>>) (return ())

mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM f list = sequence (map f list)

mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ f = sequence_ . map f

instance Functor [] where fmap = map
instance Alternative [] where { empty = []; (<|>) = (++) }
instance Monad [] where list >>= next = concatMap next list
instance MonadFail [] where fail _ = []

instance Applicative [] where
  pure item            = [item]
  fs <*> list          = concatMap (\f -> map f list) fs
  liftA2 f lefts rights = concatMap (\left -> map (\right -> f left right) rights) lefts

instance Functor Maybe where fmap f = maybe Nothing (Just . f)
instance Alternative Maybe where { empty = Nothing; first <|> second = maybe second Just first }
instance Monad Maybe where option >>= next = maybe Nothing next option
instance MonadFail Maybe where fail _ = Nothing
instance Applicative Maybe where { pure = Just; (<*>) = ap; (*>) = (>>); liftA2 = liftM2 }

instance Functor (Either e) where fmap f = either Left (Right . f)
instance Applicative (Either e) where { pure = Right; (<*>) = ap }
instance Monad (Either e) where choice >>= next = either Left next choice

instance Functor ((->) r) where fmap = (.)
instance Monad ((->) r) where (reader >>= next) shared = next (reader shared) shared

instance Applicative ((->) r) where
  pure                         = const
  (f <*> reader) shared        = f shared (reader shared)
  liftA2 f first second shared = f (first shared) (second shared)

-- Input and output have their types, so that programs compile, and nothing more.

inputOutput :: IO a
inputOutput external

instance Functor IO where fmap _ _ = inputOutput
instance Applicative IO where { pure _ = inputOutput; _ <*> _ = inputOutput }
instance Alternative IO where { empty = inputOutput; _ <|> _ = inputOutput }
instance Monad IO where _ >>= _ = inputOutput
instance MonadFail IO where fail _ = inputOutput
instance Monoid a => Monoid (IO a) where { mempty = inputOutput; mappend _ _ = inputOutput }

getChar :: IO Char
getChar external

getLine :: IO String
getLine external

putChar :: Char -> IO ()
putChar external

putStr, putStrLn :: String -> IO ()
putStr external
putStrLn external

print :: Show a => a -> IO ()
print value = putStrLn (show value)

readFile :: FilePath -> IO String
readFile external

writeFile, appendFile :: FilePath -> String -> IO ()
writeFile external
appendFile external

userError :: String -> IOError
userError = UserError

ioError :: IOError -> IO a
ioError external

catch :: IO a -> (IOError -> IO a) -> IO a
catch external

doSolve :: Bool -> IO ()
doSolve external
