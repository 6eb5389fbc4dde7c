-- Properties that a closed set or a model decides. Each name starts with its verdict.
import Test.Prop

data Nat = Z | S Nat deriving (Eq, Show)

insert :: a -> [a] -> [a]
insert x ys       = x : ys
insert x (y : ys) = y : insert x ys

permutation :: [a] -> [a]
permutation []       = []
permutation (x : xs) = insert x (permutation xs)

evens :: Nat
evens = Z ? S (S evens)

isEven :: Nat -> Bool
isEven Z         = True
isEven (S Z)     = False
isEven (S (S n)) = isEven n

spin :: Nat -> Nat
spin Z     = Z
spin (S n) = spin (S (S n))

provedEvens = always (isEven evens)
provedNoZero = failing (solve (elem Z (repeat (S Z))))
provedOccurs = failing (let n free in n =:= S n)

provedKeepsTrue :: [Bool] -> Prop
provedKeepsTrue bs = always $ or (permutation (True : bs))

provedNotEmpty :: [Bool] -> Prop
provedNotEmpty bs = not (null bs) ==> failing (permutation bs =:= [])

refutedOdds = always (isEven (evens ? S evens))

-- These have no counterexample, but are not True either.
testedSpin n = spin n -=- Z
testedAlwaysSpin n = always (spin n == Z)

-- This has no value for a successor, though no witness against `always`.
refutedPartial Z = always True
