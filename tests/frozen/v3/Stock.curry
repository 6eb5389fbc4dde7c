import Test.Prop

data Nat = Z | S Nat
  deriving (Eq, Show)

add :: Nat -> Nat -> Nat
add Z     y = y
add (S x) y = S (add x y)

first :: [a] -> a
first (x : _) = x

firstOr :: Bool -> [Bool] -> Bool
firstOr d xs = if null xs then d else first xs

ones :: [Nat]
ones = S Z : ones

commutes :: Nat -> Nat -> Prop
commutes x y = add x y -=- add y x

doubles :: Nat -> Prop
doubles x = add x x -=- x

two :: Prop
two = add (S Z) (S Z) -=- S (S Z)

either2 :: Nat -> Prop
either2 x = (x ? add x Z) ~> x

noZero :: Prop
noZero = failing (head (filter (== Z) ones))
