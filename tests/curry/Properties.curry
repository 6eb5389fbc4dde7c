-- Properties at the edges of their meaning. Each name starts with its verdict.
module Properties where

import Control.SetFunctions
import Test.Prop

data Nat = Z | S Nat
  deriving (Eq, Ord, Show)

data Colour = Red | Green | Blue
  deriving (Eq, Show)

newtype Age = Age Int
  deriving (Eq, Show)

-- All its values are equal.
data Blur = Light | Dark
  deriving Show

instance Eq Blur where
  _ == _ = True

coin :: Int
coin = 0 ? 1

nothing :: Int
nothing = failed

spin :: Int
spin = spin

-- One value

provedSum          = 1 + 1 -=- (2 :: Int)
provedTwice        = (coin * 0) -=- 0
provedOwnEquality  = Light -=- Dark
refutedBlurTwice   = (Light ? Dark) -=- Light
refutedShared      = let c = coin in c -=- c
refutedNoValue     = nothing -=- nothing
refutedInside      = [1, nothing] -=- [1, nothing]
refutedIsTwo       = coin `is` (< 2)
refutedIsNone      = nothing `is` const True
refutedTestFails   = (1 :: Int) `is` const failed
refutedTestChooses = (1 :: Int) `is` const (True ? False)
provedUniquely     = uniquely (coin < 2)
refutedUniquely    = uniquely (coin < 1)
refutedChoice      = deterministic coin

-- Sets

provedSameSet    = coin <~> (1 ? 0 ? 1)
provedBothEmpty  = nothing <~> nothing
provedCovers     = coin ~> 1
refutedCovers    = 1 ~> coin
provedWithin     = 1 <~ coin
refutedWithin    = coin <~ 1
provedOwnSets    = Light <~> Dark
provedCount      = coin + coin # 3
provedCountBlur  = (Light ? Dark) # 1
refutedCount     = coin # 1
provedFewer      = coin #< 3
refutedMore      = coin #> 2
provedNoneAlways = always failed
refutedNoneOnce  = eventually failed
provedEndless    = anyOf [1 ..] `isEventually` (> (20 :: Int))
refutedEndless   = anyOf [1 ..] `isAlways` (< (20 :: Int))
provedFailing    = failing (Just nothing)
refutedFailing   = failing coin
provedSuccessful = successful (nothing ? 1)
refutedSuccess   = successful nothing
provedSolution   = solutionOf (\xs -> xs ++ [Red] =:= [Blue, Red]) -=- [Blue]
provedUnbound    = (x =:= y &> length [x, y :: Bool]) <~> 2 where x, y free

-- Parts of a property

provedVacuous    = False ==> coin -=- 2
refutedCondition = coin == 1 ==> coin -=- 2
provedFor        = for coin (\n -> n * n -=- n)
refutedFor       = for coin (\n -> forAll [1, 2] (\m -> always (n + m < 3)))
provedLabels     = label "a" (collect coin (trivial True (always True)))
refutedNoProperty | coin > 1 = always True

-- What has no certificate

undecidedError     = error "boom" -=- (1 :: Int)
undecidedErrorLast = always (True ? error "boom")
undecidedErrorPair = (error "boom" :: Int) -=- nothing
undecidedDivision  = failing (1 `div` (0 :: Int))
undecidedLoop      = spin -=- 1
provedLoopFails    = failing spin
undecidedLoopAlso  = (1 ? spin) -=- 1
undecidedMultiset  = coin <~~> (1 ? 0)
undecidedValuesOf  = length (valuesOf coin) -=- 2
undecidedFloat     = 0.5 + 0.5 -=- (1.0 :: Float)
skippedAction      = return 'a' `returns` 'a'
skippedError       = toError (error "boom")

-- Arguments

provedFinite :: Bool -> Maybe Colour -> Prop
provedFinite b c = (b, c) -=- (not (not b), fmap id c)

provedLazily :: Nat -> [Nat] -> Prop
provedLazily n ns = always (not (null (n : ns)))

provedAtOrdering :: (Eq a, Show a) => a -> a -> a -> a -> Prop
provedAtOrdering a b c d = always (or [a == b, a == c, a == d, b == c, b == d, c == d])

provedReverse :: [Bool] -> Prop
provedReverse xs = reverse (reverse xs) -=- xs

provedMap :: (Bool -> Colour) -> Maybe Bool -> Prop
provedMap f m = fmap f m -=- maybe Nothing (Just . f) m

refutedSmallest :: [Bool] -> [Bool] -> Prop
refutedSmallest xs ys = xs ++ ys -=- ys ++ xs

refutedPartial :: [Colour] -> Prop
refutedPartial cs = head cs : tail cs -=- cs

refutedNumber :: (Eq a, Num a) => a -> Prop
refutedNumber n = always (n * n /= 1369)

refutedText :: String -> Prop
refutedText s = always (s /= "ok")

refutedAge :: Age -> Prop
refutedAge (Age n) = always (n >= 0)

refutedTable :: (Colour -> Bool) -> Prop
refutedTable f = f Red -=- f Blue

refutedSet :: [Bool] -> Prop
refutedSet xs = always (notEmpty (set1 head xs))

undecidedDividing :: Int -> Prop
undecidedDividing n = n `div` n -=- 1

undecidedSpinning :: Bool -> Prop
undecidedSpinning b = (if b then spin else 1) -=- 1

undecidedFraction :: Float -> Prop
undecidedFraction x = x -=- x

-- Equivalence

both, strictBoth :: Bool -> Bool -> Bool
both a b = if a then b else False
strictBoth a b = b `seq` both a b

pair, lazyPair :: (Bool, Bool) -> (Bool, Bool)
pair (a, b) = (a, b)
lazyPair p  = (fst p, snd p)

provedEquivalent = both <=> (&&)
refutedStricter  = both <=> strictBoth
refutedLazier    = pair <=> lazyPair
refutedStream    = iterate S Z <=> Z : S Z : repeat Z
testedStream     = repeat Z <=> iterate id Z

-- Contracts

refutedHalf :: Int -> Int
refutedHalf n = n `div` 2

refutedHalf'post :: Int -> Int -> Bool
refutedHalf'post n h = h + h == n

provedFirst :: Maybe Bool -> Bool
provedFirst (Just b) = b
provedFirst Nothing  = True

provedFirst'pre :: Maybe Bool -> Bool
provedFirst'pre m = m /= Nothing

provedFirst'post :: Maybe Bool -> Bool -> Bool
provedFirst'post m b = m == Just b

provedFirst'spec :: Maybe Bool -> Bool
provedFirst'spec m = m == Just True

refutedNext :: Colour -> Colour
refutedNext Red = Green
refutedNext _   = Red

refutedNext'spec :: Colour -> Colour
refutedNext'spec Red   = Green
refutedNext'spec Green = Blue
refutedNext'spec Blue  = Red
