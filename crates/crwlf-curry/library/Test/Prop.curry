-- CurryCheck's properties. An operator only records its operands, and `flaw` has a value just if the record is false.
-- This module is compiled against any standard Prelude, so it uses nothing else. spec/properties.md explains it.
module Test.Prop
  ( Prop, PropIO, (-=-), (<~>), (~>), (<~), (<~~>), (#), (#<), (#>), (<=>), (==>), is, isAlways, isEventually
  , always, eventually, uniquely, failing, successful, deterministic, for, forAll, solutionOf, valuesOf
  , label, classify, trivial, collect, collectAs, returns, sameReturns, toError, toIOError
  ) where

infix  1 `is`, `isAlways`, `isEventually`, `returns`, `sameReturns`, `trivial`, -=-, <~>, ~>, <~, <~~>, #, #<, #>, <=>
infixr 0 ==>

-- A value of any type. The translation has no types, so `cast` is the identity.
data Any = Any

cast :: a -> b
cast external

-- Whether an expression has no head normal form. Choices in the expression count, and those in its variables do not.
none :: a -> Bool
none external

-- Its argument, evaluated in full.
normal :: a -> a
normal external

-- True if it has no failure anywhere, inside a function too.
flawless :: a -> Bool
flawless external

-- True if two values have different constructors at some place.
differ :: Any -> Any -> Bool
differ external

type Relation = Any -> Any -> Bool

data Prop
  = Holds
  | Equal Relation Any Any
  | Includes [Side] Relation Any Any -- each value of these sides is one of the other
  | One (Any -> Bool) Any
  | Every (Any -> Bool) Any
  | Some (Any -> Bool) Any
  | Counts Counter Any
  | Given Bool Prop
  | Each Any Prop Prop -- an element, what is said of it, and what is said of the later ones
  | For (Any -> Prop) Any
  | Equivalent Any Any

data Side = LeftSide | RightSide

-- What is asked of the number, which values count as one, and an order to list them in.
data Counter = Counter (Int -> Bool) Relation Relation

-- The operators

(-=-), (<~>), (~>), (<~), (<~~>) :: (Eq a, Show a) => a -> a -> Prop
x -=- y = Equal (relation x (==)) (cast x) (cast y)
x <~> y = includes [LeftSide, RightSide] x y
x ~> y  = includes [RightSide] x y
x <~ y  = includes [LeftSide] x y
(<~~>) external

includes :: Eq a => [Side] -> a -> a -> Prop
includes sides x y = Includes sides (relation x (\v w -> v == w && (normal w `seq` True))) (cast x) (cast y)

relation :: a -> (a -> a -> Bool) -> Relation
relation _ holds = cast holds

(#), (#<), (#>) :: (Eq a, Show a) => a -> Int -> Prop
x # n  = counts (== n) x
x #< n = counts (< n) x
x #> n = counts (> n) x

counts :: (Eq a, Show a) => (Int -> Bool) -> a -> Prop
counts test x = Counts (Counter test (relation x (==)) (relation x (\v w -> show v < show w))) (cast x)

(<=>) :: a -> a -> Prop
f <=> g = Equivalent (cast f) (cast g)

(==>) :: Bool -> Prop -> Prop
condition ==> p = Given condition p

is, isAlways, isEventually :: Show a => a -> (a -> Bool) -> Prop
is x test           = One (cast test) (cast x)
isAlways x test     = Every (cast test) (cast x)
isEventually x test = Some (cast test) (cast x)

always, eventually, uniquely :: Bool -> Prop
always x     = x `isAlways` id
eventually x = x `isEventually` id
uniquely x   = x `is` id

failing, successful, deterministic :: Show a => a -> Prop
failing x       = x `isAlways` const False
successful x    = x `isEventually` const True
deterministic x = x `is` const True

for :: Show a => a -> (a -> Prop) -> Prop
for x p = For (cast p) (cast x)

forAll :: Show a => [a] -> (a -> Prop) -> Prop
forAll []       _ = Holds
forAll (x : xs) p = Each (cast x) (p x) (forAll xs p)

solutionOf :: Data a => (a -> Bool) -> a
solutionOf holds | holds value = value where value free

valuesOf :: a -> [a]
valuesOf external

label :: String -> Prop -> Prop
label _ p = p

classify :: Bool -> String -> Prop -> Prop
classify condition _ p = condition `seq` p

trivial :: Bool -> Prop -> Prop
trivial condition p = condition `seq` p

collect :: Show a => a -> Prop -> Prop
collect _ p = p

collectAs :: Show a => String -> a -> Prop -> Prop
collectAs _ _ p = p

external data PropIO

returns :: (Eq a, Show a) => IO a -> a -> PropIO
returns external

sameReturns :: (Eq a, Show a) => IO a -> IO a -> PropIO
sameReturns external

toError :: a -> PropIO
toError external

toIOError :: IO a -> PropIO
toIOError external

-- The parts of a property. Each use of `at` evaluates the property afresh, and so has all its choices again.

type Root = () -> Prop

data Place = Top | Conclusion Place | First Place | Later Place | Instance Any Place

at :: Root -> Place -> Prop
at root Top                = root ()
at root (Conclusion place) = case at root place of Given _ p -> p
at root (First place)      = case at root place of Each _ p _ -> p
at root (Later place)      = case at root place of Each _ _ p -> p
at root (Instance v place) = case at root place of For p _ -> p v

-- The only operand of a property is its left side.
operand :: Side -> Prop -> Any
operand LeftSide p = case p of
  Equal _ x _      -> x
  Includes _ _ x _ -> x
  Equivalent x _   -> x
  One _ x          -> x
  Every _ x        -> x
  Some _ x         -> x
  Counts _ x       -> x
operand RightSide p = case p of
  Equal _ _ y      -> y
  Includes _ _ _ y -> y
  Equivalent _ y   -> y

value :: Side -> Root -> Place -> Any
value side root place = normal (operand side (at root place))

-- Both sides of `-=-`, with the choices that they share.
both :: Root -> Place -> Any
both root place = case at root place of Equal _ x y -> cast (normal (x, y))

-- Why a property is false.

data Flaw
  = NoProperty
  | SideWithoutValue | SideWithSeveral | Unequal Any Any
  | OnlyLeft Any | OnlyRight Any
  | WithoutValue | WithSeveral | Unwanted Any | NoneWanted | Counted Int

data Found = Found Place Flaw

flaw :: Root -> Place -> Found
flaw root place = flawOf root place (at root place) ? none (at root place) &> Found place NoProperty

flawOf :: Root -> Place -> Prop -> Found
flawOf root place p = case p of
  Given condition _    -> condition &> flaw root (Conclusion place)
  Each _ _ _           -> flaw root (First place) ? flaw root (Later place)
  For _ x              -> let v = normal x in v `seq` flaw root (Instance v place)
  Equal equal x y      -> found place (unequal equal (normal (x, y)) ? notOnePair root place)
  Includes sides _ _ _ -> found place (missing root place (member sides))
  One test x           -> found place (unwanted test (normal x) ? notOneValue root place)
  Every test x         -> found place (unwanted test (normal x))
  Some _ _             -> none (wanted root place) &> Found place NoneWanted
  Counts counter _     -> found place (miscount root place counter [])
  Equivalent _ _       -> innerEquivalence

found :: Place -> Flaw -> Found
found place why = why `seq` Found place why

innerEquivalence :: Found
innerEquivalence external

member :: [a] -> a
member (x : xs) = x ? member xs

-- A test passes if True is its only value.
doubted :: (Any -> Bool) -> Any -> Bool
doubted test v = not (test v) ? none (test v)

unequal :: Relation -> (Any, Any) -> Flaw
unequal equal (x, y) | doubted (equal x) y = Unequal x y

unwanted :: (Any -> Bool) -> Any -> Flaw
unwanted test v = v `seq` doubted test v &> Unwanted v

wanted :: Root -> Place -> Bool
wanted root place = case at root place of Some test x -> passes test (normal x)

passes :: (Any -> Bool) -> Any -> Bool
passes test v = v `seq` none (doubted test v &> ()) &> True

notOnePair, notOneValue :: Root -> Place -> Flaw
notOnePair root place = (none (both root place) &> SideWithoutValue)
                      ? differ (both root place) (both root place) &> SideWithSeveral
notOneValue root place = (none (value LeftSide root place) &> WithoutValue)
                       ? differ (value LeftSide root place) (value LeftSide root place) &> WithSeveral

missing :: Root -> Place -> Side -> Flaw
missing root place LeftSide  = only OnlyLeft RightSide root place (value LeftSide root place)
missing root place RightSide = only OnlyRight LeftSide root place (value RightSide root place)

only :: (Any -> Flaw) -> Side -> Root -> Place -> Any -> Flaw
only say other root place v = v `seq` none (gives other (at root place) v) &> say v

gives :: Side -> Prop -> Any -> ()
gives side p v = case p of Includes _ equal _ _ | equal v (operand side p) -> ()

-- The values are listed in order, so that there is only one way to do it.
miscount :: Root -> Place -> Counter -> [Any] -> Flaw
miscount root place counter@(Counter test _ _) seen
  | none (unseen root place counter seen) = not (test (length seen)) &> Counted (length seen)
  | otherwise = let v = unseen root place counter seen
                in v `seq` none (earlier root place counter seen v) &> miscount root place counter (v : seen)

unseen :: Root -> Place -> Counter -> [Any] -> Any
unseen root place (Counter _ equal _) seen = let v = value LeftSide root place in v `seq` isNew equal v seen &> v

isNew :: Relation -> Any -> [Any] -> Bool
isNew _     _ []       = True
isNew equal v (w : ws) = not (equal v w) && isNew equal v ws

earlier :: Root -> Place -> Counter -> [Any] -> Any -> ()
earlier root place counter@(Counter _ _ before) seen v | before (unseen root place counter seen) v = ()

-- For a proof by induction. If a property makes no choice and this is True, then it has no flaw.
holds :: Prop -> Bool
holds p = case p of
  Holds                -> True
  Equal equal x y      -> equal x y && flawless x && flawless y
  Includes _ equal x y -> equal x y && equal y x && flawless x && flawless y
  One test x           -> test x && flawless x
  Every test x         -> test x && flawless x
  Some test x          -> test x && flawless x
  Given condition q    -> if condition then holds q else True
  Each _ first later   -> holds first && holds later
  For test x           -> holds (test x) && flawless x

-- For a property that only `==>`, `always` and `failing` make up. It has a value if that has a flaw, and uses no `none`.
witness :: Prop -> ()
witness p = case p of
  Given condition q -> condition &> witness q
  Every test x      -> let v = normal x in v `seq` not (test v) &> ()

-- The goals. `arguments` describes what `root` applies the property to.

counterexample :: Root -> Any -> Any
counterexample root arguments = flaw root Top `seq` arguments

witnessed :: Root -> Any -> Any
witnessed root arguments = witness (root ()) `seq` arguments

refutation :: Root -> Any -> (Any, Found)
refutation root arguments = (arguments, flaw root Top)

-- The values of a side, and the elements of `for` and `forAll`, where there is a flaw.
valueAtFlaw :: Side -> Root -> (Place, Any)
valueAtFlaw side root = case flaw root Top of Found place _ -> (place, value side root place)

elementsAtFlaw :: Root -> (Place, [Any])
elementsAtFlaw root = case flaw root Top of Found place _ -> (place, elements root place [])

elements :: Root -> Place -> [Any] -> [Any]
elements _    Top                later = later
elements root (Conclusion place) later = elements root place later
elements root (First place)      later = case at root place of Each x _ _ -> elements root place (x : later)
elements root (Later place)      later = elements root place later
elements root (Instance v place) later = elements root place (v : later)

-- Descriptions of arguments, and of what is seen of a result.

data Partial = Undefined | Unseen | Defined Any | Fraction
data Table k r = Otherwise r | Entry k r (Table k r)

table :: (k -> a -> Bool) -> (r -> b) -> Table k r -> a -> b
table _       meant (Otherwise result)      _ = meant result
table matches meant (Entry key result rest) x = if matches key x then meant result else table matches meant rest x

sameInt :: Int -> Int -> Bool
sameInt m n = m == n

sameChar :: Char -> Char -> Bool
sameChar c d = c == d

anyInt :: Int
anyInt = unknown

anyChar :: Char
anyChar = unknown

-- The positive numbers with one more binary digit.
longer :: Int -> Int
longer n = 2 * n ? 2 * n + 1

signed :: Int -> Int
signed n = n ? negate n

-- Characters are numbered from 'a' to the end of ASCII, then from its start, and then by their codes.
letter :: Int -> Char
letter n | n < 31       = chr (n + 97)
         | n < 128      = chr (n - 31)
         | n <= 1114111 = chr n

-- How deep to look into a result, if there is no bound.
endless :: [()]
endless = () : endless

-- The parts of results that can be seen are compared as they are, whatever `==` says.
sameParts :: Any -> Any -> Prop
sameParts x y = Includes [LeftSide, RightSide] (=:=) x y
